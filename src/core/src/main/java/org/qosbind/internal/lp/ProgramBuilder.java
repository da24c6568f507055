package org.qosbind.internal.lp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.formula.Domain;
import org.qosbind.internal.formula.Formula;
import org.qosbind.internal.formula.Quantity;
import org.qosbind.internal.formula.Term;
import org.qosbind.internal.lp.Program.Block;
import org.qosbind.internal.lp.Program.Feed;
import org.qosbind.internal.lp.Program.Member;
import org.qosbind.internal.lp.Program.Node;

/** Flattens formulas into a {@link Program}, with one node for each maximum and each operand. */
final class ProgramBuilder {
  /** Stands for the block's own peak node until blocks are known. */
  private static final int PEAK = -1;

  @SuppressWarnings("ArrayRecordComponent")
  private record Use(int node, double[] series, double factor) {}

  private record Key(Quantity quantity, int sign) {}

  /** A node whose value is the quantity times {@code factor}. */
  private record Flattened(int node, double factor) {}

  private final List<Domain> domains;
  private final List<Node> nodes = new ArrayList<>();
  private final List<List<Use>> uses = new ArrayList<>();
  private final Map<Key, Flattened> flattened = new HashMap<>();
  private int peakNode = -1;

  private final boolean mayPeak;

  private ProgramBuilder(List<Domain> domains, boolean mayPeak) {
    this.mayPeak = mayPeak;
    this.domains = domains;
    for (int task = 0; task < domains.size(); task++) {
      uses.add(new ArrayList<>());
    }
  }

  static Program build(List<Domain> domains, List<Term> losses, List<Term> limits) {
    return new ProgramBuilder(domains, true).program(losses, limits, null);
  }

  /** Without a peak, so that every candidate has a price of its own. */
  static Program linear(List<Domain> domains, List<Term> losses, List<Term> limits) {
    return new ProgramBuilder(domains, false).program(losses, limits, null);
  }

  /** With all tasks in one block, whose last nodes are further limits that no task feeds. */
  static Program whole(
      List<Domain> domains, List<Term> losses, List<Term> limits, double[] nonlinearBounds) {
    return new ProgramBuilder(domains, false).program(losses, limits, nonlinearBounds);
  }

  private Program program(
      List<Term> losses, List<Term> limits, double @Nullable [] nonlinearBounds) {
    int loss = sum(losses);
    int zero = sum(List.of());
    List<Integer> excesses = new ArrayList<>();
    limits.forEach(limit -> excesses.add(sum(List.of(limit))));
    for (double bound : nonlinearBounds == null ? new double[0] : nonlinearBounds) {
      excesses.add(add(new Node(false, new int[0], new double[0], -bound)));
    }
    int[] ids = excesses.stream().mapToInt(id -> id).toArray();
    int[] breaches = Arrays.stream(ids).map(id -> max(new int[] {zero, id})).toArray();
    int early = nodes.size();
    List<Block> blocks =
        nonlinearBounds == null
            ? blocks()
            : List.of(oneBlock(excesses.subList(limits.size(), ids.length)));
    int[] order = new int[nodes.size()];
    Arrays.setAll(order, i -> (i + early) % order.length);
    return new Program(domains, nodes.toArray(Node[]::new), order, blocks, loss, ids, breaches);
  }

  private Block oneBlock(List<Integer> nonlinear) {
    Stream<Integer> fed = uses.stream().flatMap(List::stream).map(Use::node).distinct();
    return block(
        Stream.concat(fed, nonlinear.stream()).toList(),
        IntStream.range(0, uses.size()).boxed().toList());
  }

  private int sum(List<Term> terms) {
    int[] inputs = new int[terms.size()];
    double[] weights = new double[terms.size()];
    double constant = 0;
    for (int k = 0; k < inputs.length; k++) {
      Term term = terms.get(k);
      Flattened part =
          flattened.computeIfAbsent(new Key(term.quantity(), term.sign()), key -> flatten(term));
      inputs[k] = part.node();
      weights[k] = term.factor() / part.factor();
      constant -= term.factor() * term.origin();
    }
    return add(new Node(false, inputs, weights, constant));
  }

  private int max(int[] inputs) {
    return add(new Node(true, inputs, new double[0], 0));
  }

  private int add(Node node) {
    nodes.add(node);
    return nodes.size() - 1;
  }

  private Flattened flatten(Term term) {
    Formula formula = term.quantity().formula();
    if (!formula.convex(term.sign())) {
      throw new IllegalArgumentException("A term is not convex");
    }
    Flattening flattening = new Flattening(term);
    for (int i = 0; i <= formula.root(); i++) {
      if (formula.uses(i) && formula.op(i) instanceof Formula.Extreme extreme) {
        flattening.maximum(i, extreme);
      }
    }
    return new Flattened(flattening.linear(formula.root()), term.factor());
  }

  /** The state of flattening one term. */
  private final class Flattening {
    private final Formula formula;
    private final double[][] values;
    private final double factor;
    private final int[] maxima;
    private final double[] weight;
    private final BitSet pending = new BitSet();

    Flattening(Term term) {
      formula = term.quantity().formula();
      values = term.quantity().values();
      factor = term.factor();
      maxima = new int[formula.root() + 1];
      weight = new double[formula.root() + 1];
    }

    /**
     * A maximum over single tasks, as for {@code throughput}, would put every task in a block of
     * its own. Pricing can take one such maximum exactly, as the peak of each block.
     */
    void maximum(int index, Formula.Extreme extreme) {
      boolean peak = mayPeak && peakNode < 0 && index == formula.root();
      IntStream.Builder inputs = IntStream.builder();
      BitSet peaked = new BitSet();
      for (int operand : extreme.operands()) {
        if (peak
            && formula.op(operand) instanceof Formula.Leaf leaf
            && domains.get(leaf.task()).isFree()) {
          peaked.set(leaf.task());
        } else {
          inputs.add(linear(operand));
        }
      }
      peaked.stream().forEach(task -> uses.get(task).add(new Use(PEAK, values[task], factor)));
      maxima[index] = max(inputs.build().toArray());
      peakNode = peaked.isEmpty() ? peakNode : maxima[index];
    }

    /** A node for one step, expanded down to the tasks and maxima under it. */
    int linear(int top) {
      int id = nodes.size();
      Map<Integer, Double> inputs = new LinkedHashMap<>();
      double constant = 0;
      weight[top] = 1;
      for (int i = top; i >= 0; i = pending.previousSetBit(i)) {
        double w = weight[i];
        weight[i] = 0;
        pending.clear(i);
        Formula.Op op = formula.op(i);
        if (op instanceof Formula.Leaf leaf) {
          uses.get(leaf.task()).add(new Use(id, values[leaf.task()], w * factor));
        } else if (op instanceof Formula.Constant fixed) {
          constant += w * factor * fixed.value();
        } else if (op instanceof Formula.Sum sum) {
          for (int k = 0; k < sum.operands().length; k++) {
            weight[sum.operands()[k]] += w * sum.weights()[k];
            pending.set(sum.operands()[k]);
          }
        } else {
          inputs.put(maxima[i], w);
        }
      }
      int[] ids = new int[inputs.size()];
      double[] weights = new double[ids.length];
      int k = 0;
      for (Map.Entry<Integer, Double> input : inputs.entrySet()) {
        ids[k] = input.getKey();
        weights[k++] = input.getValue();
      }
      return add(new Node(false, ids, weights, constant));
    }
  }

  private List<Block> blocks() {
    Map<List<Integer>, List<Integer>> tasksByNodes = new LinkedHashMap<>();
    for (int task = 0; task < uses.size(); task++) {
      List<Integer> fed = new ArrayList<>();
      for (Use use : uses.get(task)) {
        if (!fed.contains(use.node())) {
          fed.add(use.node());
        }
      }
      tasksByNodes.computeIfAbsent(fed, key -> new ArrayList<>()).add(task);
    }
    List<Block> blocks = new ArrayList<>();
    tasksByNodes.forEach((fed, tasks) -> blocks.add(block(fed, tasks)));
    return blocks;
  }

  private Block block(List<Integer> fed, List<Integer> tasks) {
    int[] ids = new int[fed.size()];
    Arrays.setAll(ids, fed::get);
    int peak = fed.indexOf(PEAK);
    if (peak >= 0) {
      ids[peak] = sum(List.of());
      int[] inputs = nodes.get(peakNode).inputs();
      inputs = Arrays.copyOf(inputs, inputs.length + 1);
      inputs[inputs.length - 1] = ids[peak];
      nodes.set(peakNode, new Node(true, inputs, new double[0], 0));
    }
    List<Member> members = new ArrayList<>(tasks.size());
    for (int task : tasks) {
      List<double[]> series = new ArrayList<>();
      Feed[] feeds = new Feed[uses.get(task).size()];
      int peakFeed = -1;
      for (int k = 0; k < feeds.length; k++) {
        Use use = uses.get(task).get(k);
        if (!series.contains(use.series())) {
          series.add(use.series());
        }
        feeds[k] = new Feed(fed.indexOf(use.node()), series.indexOf(use.series()), use.factor());
        peakFeed = use.node() == PEAK ? k : peakFeed;
      }
      members.add(new Member(task, series.toArray(new double[0][]), feeds, peakFeed));
    }
    return new Block(members, ids, peak);
  }
}
