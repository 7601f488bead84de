package org.ensgd.run;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Collectors;
import org.ensgd.model.Parameterization;

/** Parameterizations with which a test makes a trial misbehave. */
public final class FaultyRules {
  private FaultyRules() {}

  /** Writes a plug-in jar that has them all. */
  static Path jarIn(Path folder) throws IOException {
    List<Class<?>> rules = List.of(Hooked.class, Fatal.class);
    Path jar = folder.resolve("faulty.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      for (Class<?> type : FaultyRules.class.getNestMembers()) {
        String name = type.getName().replace('.', '/') + ".class";
        out.putNextEntry(new JarEntry(name));
        try (InputStream in = type.getResourceAsStream("/" + name)) {
          in.transferTo(out);
        }
      }
      out.putNextEntry(new JarEntry("META-INF/services/" + Parameterization.class.getName()));
      String names = rules.stream().map(Class::getName).collect(Collectors.joining("\n"));
      out.write(names.getBytes(StandardCharsets.UTF_8));
    }
    return jar;
  }

  /** Isotropic noise that runs the test's code after every step. */
  public static class Hooked implements Parameterization {
    static volatile LongConsumer afterStep = steps -> {};

    @Override
    public String name() {
      return "hooked";
    }

    @Override
    public int historySlots() {
      return 1;
    }

    @Override
    public void observe(long steps, float[] gradient, float[][] history) {
      afterStep.accept(steps);
    }

    @Override
    public boolean rawScales(long steps, float[][] history, float[] scales) {
      Arrays.fill(scales, 1);
      return true;
    }
  }

  /** Ends its JVM without warning, as a crash in native code does. */
  public static final class Fatal extends Hooked {
    @Override
    public String name() {
      return "fatal";
    }

    @Override
    public void observe(long steps, float[] gradient, float[][] history) {
      Runtime.getRuntime().halt(134);
    }
  }
}
