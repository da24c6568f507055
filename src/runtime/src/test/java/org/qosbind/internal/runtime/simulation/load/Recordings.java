package org.qosbind.internal.runtime.simulation.load;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.qosbind.internal.estimate.Verdict;

/** Set-ups from recorded latencies, errors and arrivals. Prices, limits and outages are assumed. */
final class Recordings {
  private final Map<String, List<Service.Reply>> replies = new TreeMap<>();
  private final double[] arrivals;

  Recordings(Path folder) throws IOException {
    for (String[] row : rows(folder.resolve("llmperf/llama2-70b.csv"))) {
      // The only other code is for an answer that the benchmark found too short.
      Verdict verdict =
          row[2].isEmpty()
              ? Verdict.ANSWER
              : row[2].equals("429") ? Verdict.throttled(0) : Verdict.FAILURE;
      replies
          .computeIfAbsent(row[0], name -> new ArrayList<>())
          .add(
              new Service.Reply(
                  Math.max(Service.REFUSAL_MILLIS, Double.parseDouble(row[1])), verdict));
    }
    List<LocalDateTime> times =
        rows(folder.resolve("azure/AzureLLMInferenceTrace_code.csv")).stream()
            .map(row -> LocalDateTime.parse(row[0].replace(' ', 'T')))
            .toList();
    arrivals =
        times.stream()
            .mapToDouble(time -> Duration.between(times.get(0), time).toNanos() / 1e6)
            .toArray();
  }

  private static List<String[]> rows(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new IOException(
          file + " is missing. docs/simulation.md says where the recordings come from.");
    }
    return Files.readAllLines(file).stream().skip(1).map(line -> line.split(",", -1)).toList();
  }

  /** In the recorded order, from a random call on, round and round. */
  private Service replay(String provider) {
    List<Service.Reply> recorded = replies.get(provider);
    int[] next = {-1};
    return (now, random) -> {
      next[0] = next[0] < 0 ? random.nextInt(recorded.size()) : (next[0] + 1) % recorded.size();
      return recorded.get(next[0]);
    };
  }

  /** All are declared alike, so the plugin has to learn their times. */
  private Setup setup(Setup.Goal goal, Map<String, Double> prices, UnaryOperator<Service> groq) {
    List<Setup.Offer> offers =
        replies.keySet().stream()
            .filter(prices::containsKey)
            .map(
                name ->
                    new Setup.Offer(
                        name,
                        prices.get(name),
                        3000,
                        () -> name.equals("groq") ? groq.apply(replay(name)) : replay(name)))
            .toList();
    return new Setup(goal, offers, random -> arrivals, Integer.MAX_VALUE);
  }

  Map<String, Setup> setups() {
    Map<String, Double> all = new HashMap<>();
    replies.keySet().forEach(name -> all.put(name, 1.0));
    Map<String, Double> others = new HashMap<>(all);
    others.remove("groq");
    Map<String, Setup> setups = new LinkedHashMap<>();
    setups.put("all eight", setup(Setup.Goal.FASTEST, all, groq -> groq));
    setups.put("without Groq", setup(Setup.Goal.FASTEST, others, groq -> groq));
    setups.put(
        "Groq takes 5 calls a second",
        setup(Setup.Goal.FASTEST, all, groq -> groq.throttling(5, 1000, true)));
    setups.put(
        "Groq is down for 10 minutes",
        setup(Setup.Goal.FASTEST, all, groq -> groq.but(1200, 1800, Service.down())));
    setups.put(
        "cheapest within 4 s",
        setup(
            Setup.Goal.cheapestWithin(4000),
            Map.of("groq", 4.0, "together", 2.5, "replicate", 1.0),
            groq -> groq));
    return setups;
  }
}
