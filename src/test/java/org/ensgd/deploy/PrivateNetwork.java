package org.ensgd.deploy;

import java.util.ArrayList;
import java.util.List;
import org.ensgd.testing.Program;
import org.ensgd.testing.Program.Running;

/**
 * Machines as network namespaces, joined by a bridge in the first. All lie in a user namespace of
 * their own, so they need no privilege and have no way to the real network.
 */
final class PrivateNetwork implements AutoCloseable {
  private final List<Running> holders = new ArrayList<>();

  PrivateNetwork() {
    hold(new Program("unshare", "--user", "--map-root-user", "--net"));
    ip(
        0,
        "link add hub type bridge",
        "address add " + address(0) + "/24 dev hub",
        "link set hub up");
  }

  /** Returns the new machine's number. */
  int addMachine() {
    int machine = holders.size();
    long pid = hold(on(0, new Program("unshare", "--net"))).process().pid();
    ip(
        0,
        "link add cable" + machine + " type veth peer name eth0 netns " + pid,
        "link set cable" + machine + " master hub up");
    ip(machine, "address add " + address(machine) + "/24 dev eth0", "link set eth0 up");
    return machine;
  }

  /** Drops the machine's packets without a word to either side. */
  void cutOff(int machine) {
    ip(0, "link set cable" + machine + " nomaster");
  }

  static String address(int machine) {
    return "10.77.0." + (machine + 1);
  }

  Program on(int machine, Program program) {
    return program
        .under(
            List.of(
                "nsenter",
                "--user",
                "--net",
                "--preserve-credentials",
                "--target",
                Long.toString(holders.get(machine).process().pid())))
        .env("SPARK_LOCAL_IP", address(machine))
        .env("SPARK_LOCAL_HOSTNAME", address(machine));
  }

  private Running hold(Program unshare) {
    holders.add(
        unshare
            .with("sh", "-c", "ip link set lo up && echo ready && exec sleep 3600")
            .start()
            .awaitText("ready"));
    return holders.get(holders.size() - 1);
  }

  private void ip(int machine, String... commands) {
    for (String command : commands) {
      on(machine, new Program("ip").with((Object[]) command.split(" "))).succeed();
    }
  }

  @Override
  public void close() {
    holders.forEach(Running::close);
  }
}
