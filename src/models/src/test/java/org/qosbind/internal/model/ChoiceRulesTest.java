package org.qosbind.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.ContractTerms;

class ChoiceRulesTest {
  private final OrderModel model =
      new OrderModel().goal("qos.weight.cost", "1").with("again", "qos.probability", "0");

  private OrderModel when(String candidate) {
    return model.with("notify", "qos.when." + candidate, "${ok}");
  }

  @Test
  void aCatalogCandidateGetsNoMoreThanItIsEligibleFor() {
    String csv = "service,candidate,endpoint,cost,eligible\nsms,a,x,1,30%\nsms,b,y,2,\n";
    Catalog catalog = Catalog.read("catalog.csv", csv.getBytes(StandardCharsets.UTF_8)).catalog();

    ProcessModel process = when("a").with("notify", "qos.service", "sms").read(catalog);

    Plan.Solved plan = (Plan.Solved) Planner.plan(process.problem());
    assertThat(plan.policy().share("notify", "a")).isCloseTo(0.3, within(1e-6));
    assertThat(when("c").read(catalog).errors()).singleElement().asString().contains("'c' is no");
  }

  @Test
  void theCaseWithoutAnyCandidateIsNoPartOfTheCalls() {
    model.candidate("a", "x cost=1 eligible=50%").candidate("b", "y cost=2 eligible=50%");
    when("a");

    ContractTerms rules = when("b").read().problem().goals().rules();

    assertThat(rules.eligibility().get("notify").cases())
        .containsExactlyInAnyOrder(
            new ContractTerms.Case(Set.of("a", "b"), 1.0 / 3),
            new ContractTerms.Case(Set.of("a"), 1.0 / 3),
            new ContractTerms.Case(Set.of("b"), 1.0 / 3));
  }

  @ParameterizedTest
  @CsvSource({
    "qos.when.a, region == 1, is no expression",
    "qos.group, '', the value is missing",
    "qos.candidate.b, y cost=2 eligible=30%, Add qos.when.b",
    "qos.candidate.b, y cost=2 eligible=130%, from 0 to 1"
  })
  void aMistakeIsNamed(String name, String value, String error) {
    model.candidate("a", "x cost=1").with("notify", name, value);

    assertThat(model.read().errors()).singleElement().asString().contains(error);
  }
}
