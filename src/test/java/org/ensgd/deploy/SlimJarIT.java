package org.ensgd.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Function;
import javax.imageio.ImageIO;
import org.ensgd.api.Model;
import org.ensgd.testing.Checkout;
import org.ensgd.testing.Program;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SlimJarIT {
  @TempDir Path folder;

  @Test
  void runsAnExportWithNothingElseOnTheClassPath() throws IOException {
    Path results = Checkout.ROOT.resolve("src/test/resources/org/ensgd/store/format-1/results");
    String classPath =
        Checkout.slimJar() + File.pathSeparator + Checkout.TARGET.resolve("spark/jars") + "/*";
    Function<String, Program> export =
        name ->
            Program.java("-cp", classPath, "org.ensgd.cli.Main", "export", results, "ef59", name)
                .in(folder);
    Files.writeString(
        folder.resolve("Serve.java"),
        """
        import java.nio.file.Path;
        import java.util.Map;
        import org.ensgd.api.Model;

        class Serve {
          public static void main(String[] args) throws Exception {
            byte[] image = java.nio.file.Files.readAllBytes(Path.of("black.png"));
            System.out.print(Model.load(Path.of("m.onnx")).predict(Map.of("image", image)));
          }
        }
        """);
    ImageIO.write(
        new BufferedImage(8, 8, BufferedImage.TYPE_INT_RGB),
        "png",
        folder.resolve("black.png").toFile());

    export.apply("m.onnx").succeed();
    Program.Result zip = export.apply("m.zip").run();
    String printed =
        Program.java("-cp", Checkout.slimJar(), "Serve.java").in(folder).succeed().out();

    Model stored = Model.load(results, "ef59");
    assertThat(printed)
        .isEqualTo(
            stored
                .predict(Map.of("image", Files.readAllBytes(folder.resolve("black.png"))))
                .toString());
    assertThat(zip.exitCode()).isEqualTo(2);
    assertThat(zip.err()).contains("the slim jar lacks", "-all.jar");
    assertThat(Files.size(Checkout.slimJar())).isLessThan(Files.size(Checkout.jar()) / 2);
  }
}
