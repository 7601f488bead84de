package org.ensgd;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.util.List;
import java.util.stream.Stream;
import org.ensgd.common.BadInputException;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
  /** A package may use only those before it, and the interface that users implement. */
  static final List<String> ORDER =
      List.of(
          "common",
          "study",
          "analysis",
          "study.search",
          "kernel",
          "data",
          "score",
          "model",
          "engine.vector",
          "engine.dl4j",
          "objective",
          "store",
          "sweep",
          "report",
          "run",
          "watch",
          "mlflow",
          "export",
          "paper",
          "api",
          "cli");

  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .importUrl(BadInputException.class.getProtectionDomain().getCodeSource().getLocation());

  static Stream<Arguments> librariesAndTheirUsers() {
    List<String> dl4j = List.of("engine.dl4j");
    return Stream.of(
        arguments("jdk.incubator.vector..", List.of("kernel")),
        arguments("org.deeplearning4j..", dl4j),
        arguments("org.nd4j..", dl4j),
        arguments("org.datavec..", dl4j),
        arguments("org.bytedeco..", dl4j),
        arguments(
            "org.apache.spark..",
            List.of("data", "engine.dl4j", "export", "run.spark", "api", "cli")),
        arguments("org.apache.parquet..", List.of("data", "store", "export")),
        arguments(
            "org.apache.hadoop..",
            List.of(
                "common",
                "data",
                "engine.dl4j",
                "objective.own",
                "store",
                "export",
                "run",
                "api",
                "cli")),
        arguments("org.apache.commons.cli..", List.of("cli")));
  }

  @Test
  void everyClassIsInAnOrderedPackage() {
    classes().should().resideInAnyPackage(packages(ORDER)).check(MAIN);
  }

  @ParameterizedTest
  @FieldSource("ORDER")
  void packageIsUsedOnlyByLaterOnes(String name) {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages(ORDER.subList(ORDER.indexOf(name), ORDER.size())))
        .should()
        .dependOnClassesThat(
            resideInAPackage("org.ensgd." + name + "..")
                .and(not(belongToAnyOf(org.ensgd.api.Objective.class))))
        .allowEmptyShould(true)
        .check(MAIN);
  }

  @ParameterizedTest
  @MethodSource("librariesAndTheirUsers")
  void libraryStaysInItsPackages(String library, List<String> users) {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages(users))
        .should()
        .dependOnClassesThat(resideInAPackage(library))
        .check(MAIN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"study", "analysis", "store", "run", "report", "watch", "mlflow"})
  void knowsNothingOfNetworksDataOrThePaper(String name) {
    noClasses()
        .that(resideInAPackage("org.ensgd." + name + ".."))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            packages(
                List.of(
                    "kernel",
                    "data",
                    "score",
                    "model",
                    "engine",
                    "objective",
                    "sweep",
                    "export",
                    "paper")))
        .check(MAIN);
  }

  @Test
  void enginesShareNoCode() {
    noClasses()
        .that(resideInAPackage("org.ensgd.engine.dl4j.."))
        .should()
        .dependOnClassesThat(resideInAPackage("org.ensgd.engine.vector.."))
        .allowEmptyShould(true)
        .check(MAIN);
  }

  @Test
  void nothingDependsOnTheScalaVersion() {
    noClasses().should().dependOnClassesThat(resideInAPackage("scala.collection..")).check(MAIN);
  }

  @Test
  void nothingOpensAJavaSerializationStream() {
    noClasses().should().callConstructor(ObjectInputStream.class, InputStream.class).check(MAIN);
  }

  /** NullAway checks only marked packages. */
  @Test
  void everyPackageIsNullMarked() {
    assertThat(MAIN.stream().map(type -> type.getPackage()).distinct())
        .filteredOn(found -> !found.isAnnotatedWith(NullMarked.class))
        .extracting(found -> found.getName())
        .isEmpty();
  }

  private static String[] packages(List<String> names) {
    return names.stream().map(name -> "org.ensgd." + name + "..").toArray(String[]::new);
  }
}
