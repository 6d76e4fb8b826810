package io.kspectra;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> TIERS =
      List.of(
          "dft",
          "signal",
          "analysis",
          "state",
          "window",
          "measure",
          "input",
          "config",
          "avro registry",
          "client",
          "streams",
          "service",
          "files dashboard local",
          "cli");
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.kspectra");

  @Test
  void importsPointOneWay() {
    for (int tier = 0; tier < TIERS.size() - 1; tier++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(TIERS.subList(tier, tier + 1)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(TIERS.subList(tier + 1, TIERS.size())))
          .allowEmptyShould(true)
          .check(CLASSES);
    }
    classes().should().resideInAnyPackage(packages(TIERS)).check(CLASSES);
  }

  @Test
  void theEngineKnowsNoKafkaAvroOrYaml() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(List.of("dft signal analysis state window measure")))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache..", "org.yaml..", "com.fasterxml..")
        .check(CLASSES);
  }

  private static String[] packages(List<String> tiers) {
    return tiers.stream()
        .flatMap(tier -> Arrays.stream(tier.split(" ")))
        .map(name -> "io.kspectra." + name + "..")
        .toArray(String[]::new);
  }
}
