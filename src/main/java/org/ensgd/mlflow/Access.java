package org.ensgd.mlflow;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Causes;

/**
 * Where a server is and how to be let in, from the variables that MLflow's own client reads.
 *
 * @param address without a closing slash
 * @param headers sent with every request
 */
record Access(String address, Map<String, String> headers, boolean isDatabricks) {
  private static final String DATABRICKS = "databricks";

  /** Unlike a URI's host, a container's name may have an underscore. */
  private static final Pattern ADDRESS =
      Pattern.compile("https?://([\\w.-]+|\\[[\\p{XDigit}:.]+])(?::(\\d{1,5}))?(/[\\w.~%/+-]*)?");

  static Access of(String typed, Map<String, String> environment) {
    if (typed.equals(DATABRICKS) || typed.startsWith(DATABRICKS + "://")) {
      return databricks(StringUtils.substringAfter(typed, "://"), environment);
    }
    Map<String, String> headers = new TreeMap<>();
    String user = environment.getOrDefault("MLFLOW_TRACKING_USERNAME", "");
    String password = environment.getOrDefault("MLFLOW_TRACKING_PASSWORD", "");
    String token = header("MLFLOW_TRACKING_TOKEN", environment);
    if (!user.isEmpty() && !password.isEmpty()) {
      headers.put(
          "Authorization",
          "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8)));
    } else if (!token.isEmpty()) {
      headers.put("Authorization", "Bearer " + token);
    }
    String workspace = header("MLFLOW_WORKSPACE", environment);
    if (!workspace.isEmpty()) {
      headers.put("X-MLFLOW-WORKSPACE", workspace);
    }
    return new Access(checked(typed), headers, false);
  }

  /** A named profile comes from the file alone; otherwise the variables go first. */
  private static Access databricks(String profile, Map<String, String> environment) {
    Map<String, String> found =
        Map.of(
            "host",
            environment.getOrDefault("DATABRICKS_HOST", ""),
            "token",
            environment.getOrDefault("DATABRICKS_TOKEN", ""));
    if (!profile.isEmpty() || found.containsValue("")) {
      found =
          section(
              Path.of(
                  environment.getOrDefault(
                      "DATABRICKS_CONFIG_FILE",
                      System.getProperty("user.home") + "/.databrickscfg")),
              profile.isEmpty()
                  ? environment.getOrDefault("DATABRICKS_CONFIG_PROFILE", "DEFAULT")
                  : profile);
    }
    String host = found.getOrDefault("host", "").strip().replaceFirst("\\?o=\\d+$", "");
    String token = header("token", found);
    if (host.isEmpty() || token.isEmpty()) {
      throw new BadInputException(
          "Databricks needs a host and a token; set DATABRICKS_HOST and DATABRICKS_TOKEN, or give both in the profile in ~/.databrickscfg");
    }
    return new Access(
        checked(host.contains("://") ? host : "https://" + host),
        Map.of("Authorization", "Bearer " + token),
        true);
  }

  private static Map<String, String> section(Path file, String name) {
    Map<String, String> values = new HashMap<>();
    boolean inside = false;
    try {
      for (String line : Files.exists(file) ? Files.readAllLines(file) : List.<String>of()) {
        if (line.strip().startsWith("[")) {
          inside = line.strip().equals("[" + name + "]");
        } else if (inside) {
          values.put(
              StringUtils.substringBefore(line, "=").strip(),
              StringUtils.substringAfter(line, "=").strip());
        }
      }
    } catch (IOException unreadable) {
      throw new BadInputException(
          file + " cannot be read (" + Causes.describe(unreadable) + ")", unreadable);
    }
    return values;
  }

  /** No message repeats the address before it is known to hold no secret. */
  private static String checked(String address) {
    if (address.contains("@")) {
      throw new BadInputException(
          "--uri must not hold a password; set MLFLOW_TRACKING_USERNAME and MLFLOW_TRACKING_PASSWORD, or MLFLOW_TRACKING_TOKEN");
    }
    Matcher parts = ADDRESS.matcher(address);
    if (!parts.matches()
        || NumberUtils.toInt(parts.group(2)) > Character.MAX_VALUE
        || address.matches(".*%(?!\\p{XDigit}{2}).*")) {
      throw new BadInputException(
          "--uri must be the address of an MLflow server, such as http://localhost:5000, or databricks");
    }
    return StringUtils.stripEnd(address, "/");
  }

  private static String header(String name, Map<String, String> values) {
    String value = values.getOrDefault(name, "").strip();
    if (!StringUtils.isAsciiPrintable(value)) {
      throw new BadInputException(name + " must be one line of ASCII; set it anew");
    }
    return value;
  }

  @Override
  public String toString() {
    return address;
  }
}
