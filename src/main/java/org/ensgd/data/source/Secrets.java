package org.ensgd.data.source;

import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.ensgd.common.Masking;

/**
 * Keeps the secrets among a reader's options out of results and messages. Connectors invent ever
 * new ways to carry one, so only options that are known to be harmless are kept.
 */
public final class Secrets {
  /** How Spark's own sources, Delta, Iceberg and spark-excel parse files and pick versions. */
  private static final Set<String> HARMLESS =
      Set.of(
          """
      header sep delimiter encoding charset quote escape comment inferschema enforceschema multiline
      linesep nullvalue nanvalue emptyvalue positiveinf negativeinf dateformat timestampformat
      timestampntzformat timezone locale mode preferdate samplingratio maxcolumns maxcharspercolumn
      ignoreleadingwhitespace ignoretrailingwhitespace chartoescapequoteescaping
      unescapedquotehandling columnnameofcorruptrecord primitivesasstring prefersdecimal
      allowcomments allowunquotedfieldnames allowsinglequotes allownumericleadingzeros
      allowbackslashescapinganycharacter allowunquotedcontrolchars allownonnumericnumbers
      dropfieldifallnull wholetext rowtag attributeprefix valuetag excludeattribute
      ignoresurroundingspaces ignorenamespace mergeschema compression datetimerebasemode
      int96rebasemode avroschema ignoreextension pathglobfilter recursivefilelookup modifiedbefore
      modifiedafter ignorecorruptfiles ignoremissingfiles versionasof timestampasof as-of-timestamp
      snapshot-id branch tag driver fetchsize numpartitions partitioncolumn lowerbound upperbound
      customschema dataaddress treatemptyvaluesasnulls"""
              .split("\\s+", -1));

  private static final Pattern TABLE_NAME = Pattern.compile("[\\w.]+");
  private static final Pattern QUERY_OR_PROPERTIES = Pattern.compile("(\\w:\\S*?)[?;]\\S+");

  private Secrets() {}

  /** Returns the options that may be stored. */
  public static Map<String, String> without(Map<String, String> options) {
    Map<String, String> kept = new TreeMap<>(options);
    kept.entrySet()
        .removeIf(
            option -> !isHarmless(option.getKey().toLowerCase(Locale.ROOT), option.getValue()));
    return kept;
  }

  private static boolean isHarmless(String name, String value) {
    // A table's place may also hold a query, and that a password.
    return HARMLESS.contains(name)
        || (name.equals("dbtable") && TABLE_NAME.matcher(value).matches());
  }

  /** Masks what looks like a secret in a connector's message. */
  public static String masked(String text) {
    return Masking.word(QUERY_OR_PROPERTIES.matcher(text).replaceAll("$1?" + Masking.MASK));
  }

  /** Also masks the values of the options that may not be stored. */
  public static String masked(String text, Map<String, String> options) {
    Map<String, String> secret = new TreeMap<>(options);
    secret.keySet().removeAll(without(options).keySet());
    return masked(new Masking(secret.values()).apply(text));
  }
}
