package org.ensgd.common;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Keeps secrets out of what is stored or shown. A secret is the value of a flag, parameter or
 * variable whose name says so, or the password in an address.
 */
public final class Masking {
  public static final String MASK = "***";

  /** Masking a shorter value everywhere would garble ordinary output, and so give it away. */
  private static final int SHORTEST_SECRET = 4;

  /** Matches a name's last words, so that max_tokens, tokenizer and sort_key are no secrets. */
  private static final Pattern SECRET_NAME =
      Pattern.compile(
          "(password|passwd|passphrase|_pwd|^_pass|(db|user|admin|smtp)_pass|secret|token|credentials?|authorization|_auth|_pat|_sas|^_sig|_dsn"
              + "|(api|access|private|secret|account|license|licence|auth|app|client|subscription|signing|encryption|master|openai|wandb)_?key(_id)?|connection_?string)_?\\d*$");

  /** A tokenizer's special tokens, counts and switches are settings. */
  private static final Pattern SETTING_NAME =
      Pattern.compile(
          "_(pad|eos|bos|unk|sep|cls|mask|stop|start|end|per)_token$|^_(max|min|num|n|use|no)_(?!auth_token)");

  private static final Pattern PASSWORD_IN_ADDRESS =
      Pattern.compile("(://[^/:@\\s]{0,200}:|:thin:[^/@\\s]{1,200}/)([^@/\\s]{1,2000})(?=@)");
  private static final Pattern NAME_BEFORE_VALUE =
      Pattern.compile("(?<![\\w.-])([\\w.-]{1,100}+)([\"']? ?[=:] ?| )");
  private static final Pattern VALUE =
      Pattern.compile("[\"']?(?:(?i)bearer |basic |token )?([^\\s\"'&;]++)");

  private static final Pattern LITERAL =
      Pattern.compile("(?<![\\w-])(([\\w-]{1,100}+)[\"']?]? ?[=:] ?([\"']))[^\"'\\n]++\\3");

  private final List<String> secrets;

  /** Masks these values wherever they stand. */
  public Masking(Collection<String> secrets) {
    this.secrets =
        secrets.stream()
            .flatMap(secret -> Stream.concat(Stream.of(secret), secret.lines()))
            .map(String::strip)
            .filter(secret -> secret.length() >= SHORTEST_SECRET && !secret.startsWith(MASK))
            .flatMap(
                secret ->
                    Stream.of(
                        secret,
                        URLEncoder.encode(secret, UTF_8),
                        new String(JsonStringEncoder.getInstance().quoteAsString(secret))))
            .distinct()
            .sorted(Comparator.comparingInt(String::length).reversed())
            .toList();
  }

  /** Masks the known secrets, and passwords in addresses. */
  public String apply(String text) {
    String masked = text;
    for (String secret : secrets) {
      masked = masked.replace(secret, MASK);
    }
    return PASSWORD_IN_ADDRESS.matcher(masked).replaceAll("$1" + MASK);
  }

  /**
   * Returns whether a name such as {@code --api-key}, {@code apiKey} or {@code HF_TOKEN} is a
   * secret's.
   */
  public static boolean isSecret(String name) {
    String words =
        ("_" + name).replaceAll("(?<=[a-z])(?=[A-Z])|[^A-Za-z0-9]+", "_").toLowerCase(Locale.ROOT);
    return !name.equals("PWD")
        && SECRET_NAME.matcher(words).find()
        && !SETTING_NAME.matcher(words).find();
  }

  /**
   * Masks what a text itself marks as secret, as in {@code --token=X}, {@code --token X}, {@code
   * ?sig=X}, {@code Authorization: Bearer X} and {@code //user:X@host}.
   *
   * @param found is given each secret
   */
  public static String word(String text, Consumer<String> found) {
    String rest =
        PASSWORD_IN_ADDRESS
            .matcher(text)
            .replaceAll(
                match -> {
                  found.accept(match.group(2));
                  return "$1" + MASK;
                });
    StringBuilder masked = new StringBuilder();
    Matcher name = NAME_BEFORE_VALUE.matcher(rest);
    Matcher value = VALUE.matcher(rest);
    int done = 0;
    while (name.find()) {
      boolean assigns = !name.group(2).isBlank() || name.group(1).startsWith("-");
      if (name.start() >= done
          && assigns
          && isSecret(name.group(1))
          && value.region(name.end(), rest.length()).lookingAt()) {
        found.accept(value.group(1));
        masked.append(rest, done, value.start(1)).append(MASK);
        done = value.end(1);
      }
    }
    return masked.append(rest, done, rest.length()).toString();
  }

  public static String word(String text) {
    return word(text, secret -> {});
  }

  /** Masks the quoted texts that source code gives to names of secrets. */
  public static String literals(String code) {
    return LITERAL
        .matcher(code)
        .replaceAll(match -> isSecret(match.group(2)) ? "$1" + MASK + "$3" : "$0");
  }

  /** Masks a command's words, also one that follows a flag such as {@code --token}. */
  public static List<String> words(List<String> words, Consumer<String> found) {
    List<String> masked = new ArrayList<>();
    String before = "";
    for (String word : words) {
      String flag = word.contains("=") ? word.substring(0, word.indexOf('=')) : "";
      if (before.matches("-[\\w.-]+") && isSecret(before) && !word.startsWith("--")) {
        found.accept(word);
        masked.add(MASK);
      } else if (flag.matches("[\\w.-]+") && isSecret(flag)) {
        found.accept(word.substring(flag.length() + 1));
        masked.add(flag + "=" + MASK);
      } else {
        masked.add(word(word, found));
      }
      before = word;
    }
    return masked;
  }
}
