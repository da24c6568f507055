package org.qosbind.camunda;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the direction in which packages depend on each other; see docs/architecture.md. */
class ArchitectureTest {
  /** Below {@code org.qosbind}. A package may use only those before it. */
  private static final List<String> ORDER =
      Stream.of(
              under("internal", "problem estimate policy formula lp lp.knapsack evaluation"),
              under("internal.planning", "repeats constraints shares paper bindings ."),
              under("internal", "report"),
              under("internal.model", "text xml annotation graph bpmn bpel catalog . traffic"),
              under("internal", "study"),
              Stream.of("org.qosbind"),
              under(
                  "internal.runtime",
                  "support outcome store store.jdbc definition provider realised budget feedback meter policy task routing worker replanning ."),
              Stream.of("org.qosbind.camunda"),
              under("camunda.internal", "access choice meter call external setup spring"))
          .flatMap(Function.identity())
          .toList();

  /** The public API's entry points into the plugin, and a public constant's type. */
  private static final Set<String> ALLOWED =
      Set.of(
          "QosBind -> Installation",
          "QosBindPlugin -> EngineSupport",
          "QosBindPlugin -> Installation",
          "QosReport -> Reports",
          "PlanOutcome -> Status");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(location -> !location.contains("-tests.jar"))
          .importPackages("org.qosbind");

  private static Stream<String> under(String parent, String names) {
    return Stream.of(names.split(" "))
        .map(name -> "org.qosbind." + parent + (name.equals(".") ? "" : "." + name));
  }

  private static String file(JavaClass type) {
    return type.getName().replaceAll("^.*\\.|[$;].*", "");
  }

  @Test
  void aPackageUsesOnlyThoseBeforeIt() {
    assertThat(CLASSES.stream().map(JavaClass::getPackageName).distinct())
        .containsExactlyInAnyOrderElementsOf(ORDER);

    Stream<String> upwards =
        CLASSES.stream()
            .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
            .filter(
                use ->
                    ORDER.indexOf(use.getTargetClass().getPackageName())
                        > ORDER.indexOf(use.getOriginClass().getPackageName()))
            .map(use -> file(use.getOriginClass()) + " -> " + file(use.getTargetClass()));

    assertThat(upwards.distinct()).isSubsetOf(ALLOWED);
  }

  @Test
  void noPackageHasMoreThan25Files() {
    Map<String, Set<String>> files =
        CLASSES.stream()
            .collect(
                Collectors.groupingBy(
                    JavaClass::getPackageName,
                    Collectors.mapping(ArchitectureTest::file, Collectors.toSet())));

    assertThat(files)
        .allSatisfy((name, inIt) -> assertThat(inIt).as(name).hasSizeLessThanOrEqualTo(25));
  }

  @Test
  void onlyThePluginKnowsAnEngineOrAFramework() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.qosbind.camunda..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.camunda..", "org.apache.ibatis..")
        .check(CLASSES);
    noClasses()
        .that()
        .resideOutsideOfPackage("org.qosbind.camunda.internal.spring")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.springframework..", "io.micrometer..")
        .check(CLASSES);
  }

  @Test
  void readingAModelAndMakingACallNeverSolve() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "org.qosbind.internal.model..",
            "..runtime.routing",
            "..internal.choice",
            "..internal.call",
            "..internal.external")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "org.qosbind.internal.(lp\\..*|.*\\.(Planner|Methods|Exploration|EligibilitySplit|PlanCache|CalledProcessValues))")
        .check(CLASSES);
  }
}
