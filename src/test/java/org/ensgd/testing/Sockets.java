package org.ensgd.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Reads a process's own sockets from Linux's {@code /proc}, and connects to none. */
public final class Sockets {
  private static final String LISTENING = "0A";

  private Sockets() {}

  /** Returns the address of each TCP socket on which the process or a descendant listens. */
  public static List<InetAddress> listening(Process process) throws IOException {
    Path tables = Path.of("/proc/" + process.pid() + "/net");
    assumeTrue(Files.exists(Path.of("/proc/self/net")), "Linux");
    Set<String> open = new HashSet<>();
    for (ProcessHandle one :
        Stream.concat(Stream.of(process.toHandle()), process.descendants()).toList()) {
      addOpenFiles(one, open);
    }
    List<InetAddress> addresses = new ArrayList<>();
    for (Path table : List.of(tables.resolve("tcp"), tables.resolve("tcp6"))) {
      for (String line : Files.exists(table) ? Files.readAllLines(table) : List.<String>of()) {
        String[] cells = line.strip().split(" +");
        if (cells[3].equals(LISTENING) && open.contains("socket:[" + cells[9] + "]")) {
          addresses.add(address(cells[1].split(":")[0]));
        }
      }
    }
    return addresses;
  }

  private static void addOpenFiles(ProcessHandle process, Set<String> open) throws IOException {
    try (Stream<Path> descriptors = Files.list(Path.of("/proc/" + process.pid() + "/fd"))) {
      for (Path descriptor : descriptors.toList()) {
        try {
          open.add(Files.readSymbolicLink(descriptor).toString());
        } catch (NoSuchFileException closedMeanwhile) {
          // A listening socket stays open.
        }
      }
    }
  }

  private static InetAddress address(String hex) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(hex.length() / 2).order(ByteOrder.nativeOrder());
    for (int at = 0; at < hex.length(); at += 8) {
      bytes.putInt(Integer.parseUnsignedInt(hex.substring(at, at + 8), 16));
    }
    return InetAddress.getByAddress(bytes.array());
  }
}
