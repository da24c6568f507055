package org.qosbind.internal.model.bpmn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Node;

/** Ways to look at a composition in tests. */
final class Shapes {
  private Shapes() {}

  /** The composition of a sketch that must give no remark. */
  static Composition exact(Sketch sketch) {
    Composed composed = sketch.compose();
    assertThat(composed.errors()).isEmpty();
    assertThat(composed.warnings()).isEmpty();
    return composed.composition();
  }

  static String shape(String... chains) {
    return shape(Sketch.of(chains));
  }

  static String shape(Sketch sketch) {
    return text(exact(sketch));
  }

  /** The tree as text, with the children of And and Xor sorted. */
  static String text(Composition composition) {
    List<String> texts = new ArrayList<>();
    for (Node node : composition.nodes()) {
      texts.add(text(node, node.children().stream().map(texts::get).toList()));
    }
    return texts.get(composition.root());
  }

  /** The most calls in a row on any route. */
  static double longestRoute(Composition composition) {
    double[] length = new double[composition.nodes().size()];
    for (int i = 0; i < length.length; i++) {
      Node node = composition.nodes().get(i);
      DoubleStream children = node.children().stream().mapToDouble(child -> length[child]);
      if (node instanceof Node.Loop loop) {
        length[i] = loop.count() * children.sum();
      } else if (node instanceof Node.Seq) {
        length[i] = children.sum();
      } else {
        length[i] = node instanceof Node.Call ? 1 : children.max().orElse(0);
      }
    }
    return length[composition.root()];
  }

  private static String text(Node node, List<String> children) {
    if (node instanceof Node.Call call) {
      return call.task();
    } else if (node instanceof Node.Fixed fixed) {
      return "fixed:" + fixed.element();
    } else if (node instanceof Node.And) {
      return "and(" + String.join(", ", children.stream().sorted().toList()) + ")";
    } else if (node instanceof Node.Xor xor) {
      List<String> options =
          IntStream.range(0, children.size())
              .mapToObj(k -> children.get(k) + " " + number(xor.probabilities().get(k)))
              .sorted()
              .toList();
      return "xor(" + String.join(", ", options) + ")";
    } else if (node instanceof Node.Loop loop) {
      String count = loop.count() == Node.Loop.UNCOUNTED ? "" : " x" + loop.count();
      return "loop(" + children.get(0) + " " + number(loop.probability()) + count + ")";
    } else if (node instanceof Node.Copies copies) {
      return "copies(" + children.get(0) + " x" + copies.count() + ")";
    }
    return "[" + String.join(" ", children) + "]";
  }

  private static String number(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(6)).stripTrailingZeros().toPlainString();
  }

  static void assertVisits(Composition composition, String expected) {
    assertVisits(composition, expected, 0.01);
  }

  /** The sketch gives no remark, and visits such as "a=1 b=0.5". */
  static void assertExact(Sketch sketch, String expected) {
    assertVisits(exact(sketch), expected, 1e-9);
  }

  private static void assertVisits(Composition composition, String expected, double tolerance) {
    pairs(expected)
        .forEach(
            (task, visits) ->
                assertThat(composition.visits().get(task))
                    .as(task)
                    .isCloseTo(visits, within(tolerance)));
  }

  static Map<String, Double> pairs(String text) {
    Map<String, Double> pairs = new HashMap<>();
    for (String pair : text.split(" ", -1)) {
      String[] sides = pair.split("=", -1);
      pairs.put(sides[0], Double.valueOf(sides[1]));
    }
    return pairs;
  }
}
