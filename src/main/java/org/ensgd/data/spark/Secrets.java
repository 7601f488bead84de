package org.ensgd.data.spark;

import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Keeps the passwords among a reader's options out of results and messages. */
public final class Secrets {
  private static final String NAME =
      "password|passwd|pwd|secret|token|credential|(?:access|private|api).?key";
  private static final Pattern OPTION = Pattern.compile("(?i)" + NAME);
  private static final Pattern IN_URL =
      Pattern.compile("(?i)((?:" + NAME + ")=)[^&;\\s]*|(//[^/:@\\s]+:)[^/@\\s]+(?=@)");

  private Secrets() {}

  public static Map<String, String> without(Map<String, String> options) {
    Map<String, String> kept = new TreeMap<>();
    options.forEach(
        (name, value) -> {
          if (!OPTION.matcher(name).find()) {
            kept.put(name, masked(value));
          }
        });
    return kept;
  }

  static String masked(String text) {
    return IN_URL.matcher(text).replaceAll("$1$2***");
  }
}
