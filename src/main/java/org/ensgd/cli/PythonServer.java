package org.ensgd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * Serves {@link PythonCall}s to the Python process that started this JVM, where there is no Spark
 * session to join. A line of standard input starts or polls a call, and a line of standard output
 * answers it. When the input closes, runs checkpoint and the JVM ends.
 */
public final class PythonServer {
  private PythonServer() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    ObjectMapper json = new ObjectMapper();
    PrintStream answers = new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8);
    System.setOut(System.err);
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    Map<String, PythonCall> calls = new HashMap<>();
    for (String line = requests.readLine(); line != null; line = requests.readLine()) {
      JsonNode request = json.readTree(line);
      String id = request.path("id").asText();
      if (request.has("start")) {
        calls.put(id, PythonCall.start(request.path("start").asText(), Map.of()));
      }
      JsonNode state =
          Objects.requireNonNull(calls.get(id)).state(request.path("stop").asBoolean());
      if (state.has("exit")) {
        calls.remove(id);
      }
      answers.println(state);
    }
    while (!calls.values().stream().allMatch(PythonCall::hasEnded)) {
      for (PythonCall call : calls.values()) {
        call.poll(true);
      }
    }
    System.exit(0);
  }
}
