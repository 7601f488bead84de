package org.ensgd.report;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.analysis.Configuration;
import org.ensgd.report.text.Html;
import org.ensgd.study.Parameters;

/**
 * Takes the folders out of absolute paths. Pages and plots get passed on, and should not tell how a
 * machine is laid out or who works on it. Paths that settings name keep enough to tell them apart.
 */
final class ShortPaths implements UnaryOperator<String> {
  /** Starts where no word, address or closing tag does. It cannot know where a path has spaces. */
  private static final Pattern PATH =
      Pattern.compile(
          "(?<![\\w.:/<…)\\]-])(?:file:/*|[A-Z]:)?(?:[/\\\\][^\\s/\\\\'\"<>&(),;:\\]]++){2,}+");

  private static final Pattern ROOT = Pattern.compile("(file:|[A-Z]:)?[/\\\\].*[/\\\\].+");

  private final Map<String, String> known = new HashMap<>();

  /** The known paths that the pattern would cut short, the longest first. */
  private final List<String> awkward;

  ShortPaths(List<Configuration> configs) {
    Set<String> paths = new HashSet<>();
    for (Configuration config : configs) {
      Parameters settings = config.settings();
      Stream.concat(
              settings.origin().values().stream(),
              settings.schema().parameters().stream()
                  .filter(one -> !one.isNumeric())
                  .map(settings::get))
          .filter(String.class::isInstance)
          .map(String.class::cast)
          .forEach(
              text -> {
                if (ROOT.matcher(text).matches()) {
                  paths.add(text);
                }
                if (text.contains("/")) {
                  PATH.matcher(text).results().forEach(found -> paths.add(found.group()));
                }
              });
    }
    // A command that starts with a path is not one path with spaces.
    paths.removeIf(path -> path.matches(".*\\s[-/].*"));
    for (int names = 1; known.size() < paths.size(); names++) {
      int kept = names;
      paths.stream()
          .filter(path -> !known.containsKey(path))
          .collect(Collectors.groupingBy(path -> tail(path, kept)))
          .forEach(
              (tail, some) ->
                  some.stream()
                      .filter(path -> some.size() == 1 || kept > path.length())
                      .forEach(path -> known.put(path, tail)));
    }
    awkward =
        paths.stream()
            .filter(path -> !PATH.matcher(path).matches())
            .sorted(Comparator.comparingInt(path -> -path.length()))
            .toList();
  }

  /** Takes plain text or HTML. */
  @Override
  public String apply(String text) {
    String shorter = text;
    for (String path : awkward) {
      String tail = known.getOrDefault(path, "");
      shorter = shorter.replace(path, tail).replace(Html.escape(path), Html.escape(tail));
    }
    return PATH.matcher(shorter)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    known.getOrDefault(found.group(), tail(found.group(), 1))));
  }

  private static String tail(String path, int names) {
    List<String> all = List.of(StringUtils.split(path, "/\\"));
    return "…/" + String.join("/", all.subList(Math.max(0, all.size() - names), all.size()));
  }
}
