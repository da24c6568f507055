package org.qosbind.internal.planning;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;
import org.qosbind.internal.lp.Simplex;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.ContractTerms;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.problem.Task;

/** The whole linear program, written straight from the definitions and solved in one piece. */
final class WholeProgram {
  /** Coefficients by variable; the key null holds the constant. */
  private static final class Sum extends HashMap<Variable, Double> {
    Sum plus(double factor, Sum other) {
      other.forEach((variable, value) -> merge(variable, factor * value, Double::sum));
      return this;
    }

    static Sum of(Variable variable, double value) {
      Sum sum = new Sum();
      sum.put(variable, value);
      return sum;
    }

    double constant() {
      return getOrDefault(null, 0.0);
    }
  }

  private final ExpressionsBasedModel model;
  private final Problem problem;
  private final Map<String, List<Variable>> shares = new HashMap<>();

  private WholeProgram(Problem problem) {
    Simplex.silence();
    // ojAlgo's presolvers and its dual simplex each misjudge the feasibility of a few such models.
    Optimisation.Environment environment = Optimisation.newEnvironment();
    environment.clearPresolvers();
    model = environment.newModel();
    model.options.linear().primal();
    this.problem = problem;
  }

  /** The greatest utility, or nothing if there is no policy. */
  static OptionalDouble utility(Problem problem) {
    WholeProgram program = new WholeProgram(problem);
    for (Task task : problem.tasks()) {
      Expression one = program.model.addExpression().level(1);
      for (Candidate candidate : task.candidates()) {
        Variable share =
            program.model.addVariable().lower(candidate.minShare()).upper(candidate.maxShare());
        program.shares.computeIfAbsent(task.id(), id -> new ArrayList<>()).add(share);
        one.set(share, 1);
      }
    }
    return program.solve();
  }

  /** What a constraint bounds, on its linear scale, with all tasks at their highest or lowest. */
  static double extreme(Problem problem, Constraint constraint, boolean highest) {
    Function<Task, Sum> leaf =
        task -> {
          var values =
              task.candidates().stream().mapToDouble(c -> linear(constraint.attribute(), c));
          return Sum.of(null, (highest ? values.max() : values.min()).orElseThrow());
        };
    return new WholeProgram(problem).aggregate(constraint, leaf).constant();
  }

  private static double linear(Attribute attribute, Candidate candidate) {
    double value = candidate.qos().get(attribute.name());
    return attribute.aggregation() == Aggregation.PRODUCT ? Math.log(value) : value;
  }

  private void addRules() {
    ContractTerms rules = problem.goals().rules();
    for (List<String> tasks : rules.groups().values()) {
      for (String task : tasks) {
        for (int j = 0; j < 20; j++) {
          atMostZero(share(task, "c" + j).plus(-1, share(tasks.get(0), "c" + j)));
          atMostZero(share(tasks.get(0), "c" + j).plus(-1, share(task, "c" + j)));
        }
      }
    }
    for (ContractTerms.Capacity capacity : rules.capacities()) {
      Constraint sum =
          new Constraint("", Scope.MEAN, new Attribute("calls", Aggregation.SUM, false), true, 0);
      Sum calls =
          part(
              problem.composition().root(),
              sum,
              task ->
                  capacity.tasks().contains(task.id())
                      ? share(task.id(), capacity.candidate())
                      : new Sum());
      atMostZero(Sum.of(null, -capacity.perSecond()).plus(rules.arrivalRate(), calls));
    }
    rules.eligibility().forEach(this::addCases);
  }

  /** A variable for the calls that each case sends to each candidate. */
  private void addCases(String task, ContractTerms.Eligibility eligibility) {
    Map<String, Sum> unserved = new HashMap<>();
    for (ContractTerms.Case each : eligibility.cases()) {
      Sum sent = Sum.of(null, -each.share());
      for (int j = 0; j < shares.get(task).size(); j++) {
        Sum left = unserved.computeIfAbsent("c" + j, id -> share(task, id));
        if (!eligibility.conditional().contains("c" + j) || each.eligible().contains("c" + j)) {
          Sum flow = Sum.of(model.addVariable().lower(0), 1);
          sent.plus(1, flow);
          left.plus(-1, flow);
        }
      }
      atMostZero(sent);
    }
    unserved.values().forEach(this::atMostZero);
  }

  /** Candidates are named by their position. */
  private Sum share(String task, String candidate) {
    int j = Integer.parseInt(candidate.substring(1));
    return j < shares.get(task).size() ? Sum.of(shares.get(task).get(j), 1) : new Sum();
  }

  private OptionalDouble solve() {
    addRules();
    for (Constraint constraint : problem.goals().constraints()) {
      double bound = constraint.attribute().aggregation().linear(constraint.bound());
      Sum excess =
          aggregate(constraint, mixed(constraint.attribute())).plus(-bound, Sum.of(null, 1));
      atMostZero(new Sum().plus(constraint.upper() ? 1 : -1, excess));
    }
    double total = problem.goals().weights().values().stream().mapToDouble(w -> w).sum();
    Sum utility = new Sum();
    for (var weight : problem.goals().weights().entrySet()) {
      Attribute attribute = weight.getKey();
      Constraint mean = new Constraint("", Scope.MEAN, attribute, !attribute.higherIsBetter(), 0);
      double best = extreme(problem, mean, attribute.higherIsBetter());
      double worst = extreme(problem, mean, !attribute.higherIsBetter());
      if (Math.abs(best - worst) < 1e-12) {
        utility.plus(weight.getValue() / total, Sum.of(null, 1));
      } else {
        Sum gain = aggregate(mean, mixed(attribute)).plus(-worst, Sum.of(null, 1));
        utility.plus(weight.getValue() / total / (best - worst), gain);
      }
    }
    expression(utility).weight(1);
    Optimisation.Result result = model.maximise();
    return result.getState().isOptimal()
        ? OptionalDouble.of(result.getValue() + utility.constant())
        : OptionalDouble.empty();
  }

  private Function<Task, Sum> mixed(Attribute attribute) {
    return task -> {
      Sum sum = new Sum();
      for (int j = 0; j < task.candidates().size(); j++) {
        sum.put(shares.get(task.id()).get(j), linear(attribute, task.candidates().get(j)));
      }
      return sum;
    };
  }

  private Sum aggregate(Constraint constraint, Function<Task, Sum> leaf) {
    Aggregation aggregation = constraint.attribute().aggregation();
    int root = problem.composition().root();
    if (aggregation == Aggregation.MIN) {
      List<Sum> steps = new ArrayList<>();
      for (int i = 0; i <= root; i++) {
        Node node = problem.composition().nodes().get(i);
        if (node instanceof Node.Call || node instanceof Node.Fixed) {
          steps.add(part(i, constraint, leaf));
        }
      }
      return extremeOf(steps, -1);
    }
    Sum sum = part(root, constraint, leaf);
    if (aggregation == Aggregation.AVERAGE) {
      double calls = part(root, constraint, task -> Sum.of(null, 1)).constant();
      if (calls == 0) {
        problem.tasks().forEach(task -> sum.plus(1.0 / problem.tasks().size(), leaf.apply(task)));
        return sum;
      }
      return new Sum().plus(1 / calls, sum);
    }
    return sum;
  }

  private Sum part(int index, Constraint constraint, Function<Task, Sum> leaf) {
    Node node = problem.composition().nodes().get(index);
    Aggregation aggregation = constraint.attribute().aggregation();
    boolean route = constraint.scope().equals(Scope.ROUTE);
    boolean longest = aggregation == Aggregation.CRITICAL_PATH;
    List<Sum> inside = node.children().stream().map(c -> part(c, constraint, leaf)).toList();
    if (node instanceof Node.Call call) {
      return leaf.apply(
          problem.tasks().stream().filter(t -> t.id().equals(call.task())).findAny().orElseThrow());
    } else if (node instanceof Node.Fixed fixed) {
      double value = linear(constraint.attribute(), new Candidate("", "", fixed.qos()));
      return Sum.of(null, aggregation == Aggregation.AVERAGE || Double.isNaN(value) ? 0 : value);
    } else if (node instanceof Node.And && longest) {
      return extremeOf(inside, 1);
    } else if (node instanceof Node.Xor && route) {
      return extremeOf(inside, constraint.upper() ? 1 : -1);
    } else if (node instanceof Node.Copies copies) {
      return new Sum().plus(longest ? 1 : copies.count(), inside.get(0));
    }
    Sum sum = new Sum();
    if (node instanceof Node.Loop loop) {
      for (int run = 1; run <= loop.count(); run++) {
        sum.plus(route ? 1 : Math.pow(loop.probability(), run), inside.get(0));
      }
      return sum;
    }
    for (int k = 0; k < inside.size(); k++) {
      sum.plus(node instanceof Node.Xor xor ? xor.probabilities().get(k) : 1, inside.get(k));
    }
    return sum;
  }

  private Sum extremeOf(List<Sum> operands, int sign) {
    if (shares.isEmpty()) {
      return Sum.of(
          null, sign * operands.stream().mapToDouble(o -> sign * o.constant()).max().orElseThrow());
    }
    Sum extreme = Sum.of(model.addVariable(), 1);
    operands.forEach(operand -> atMostZero(new Sum().plus(sign, operand).plus(-sign, extreme)));
    return extreme;
  }

  private void atMostZero(Sum sum) {
    expression(sum).upper(1e-11 - sum.constant());
  }

  private Expression expression(Sum sum) {
    Expression expression = model.addExpression();
    sum.forEach(
        (variable, value) -> {
          if (variable != null) {
            expression.set(variable, value);
          }
        });
    return expression;
  }
}
