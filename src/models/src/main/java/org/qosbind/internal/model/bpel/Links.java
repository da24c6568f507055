package org.qosbind.internal.model.bpel;

import static java.util.Objects.requireNonNullElse;
import static org.qosbind.internal.model.graph.Remarks.PROBABILITY;
import static org.qosbind.internal.model.text.Text.quote;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qosbind.internal.model.xml.XmlElement;

/** The links of one process, each with its two ends. */
final class Links {
  /**
   * A link.
   *
   * @param condition its transition condition, or "" where it always holds
   */
  record Link(Activity element, Activity source, Activity target, String condition) {
    String name() {
      return element.value("name");
    }
  }

  private record End(Activity activity, XmlElement xml) {}

  private final Map<Activity, Map<String, Activity>> declared = new HashMap<>();
  private final Map<Activity, List<Link>> byFlow = new HashMap<>();
  private final Set<Activity> crossed = new HashSet<>();
  private final Odds odds;

  Links(List<Activity> elements, Odds odds) {
    this.odds = odds;
    Map<Activity, Activity> flows = new LinkedHashMap<>();
    for (Activity link : elements) {
      if (link.is("link") && link.parent != null) {
        flows.put(link, link.parent);
        declared
            .computeIfAbsent(link.parent, flow -> new HashMap<>())
            .putIfAbsent(link.value("name"), link);
      }
    }
    Map<Activity, List<End>> sources = ends(elements, "source");
    Map<Activity, List<End>> targets = ends(elements, "target");
    flows.forEach(
        (link, flow) ->
            add(
                link,
                flow,
                sources.getOrDefault(link, List.of()),
                targets.getOrDefault(link, List.of())));
  }

  List<Link> declaredBy(Activity flow) {
    return byFlow.getOrDefault(flow, List.of());
  }

  /** Whether a link that is declared outside the activity has an end inside it. */
  boolean cross(Activity activity) {
    return crossed.contains(activity);
  }

  private void add(Activity link, Activity flow, List<End> sources, List<End> targets) {
    if (sources.size() == 1 && targets.size() == 1) {
      String condition =
          Activity.expression(sources.get(0).xml, "transitionCondition").replaceAll("\\s+", " ");
      if (condition.isEmpty() && odds.stated(link) != null) {
        odds.error(link, PROBABILITY, "it has no meaning on a link without a transitionCondition.");
      }
      byFlow
          .computeIfAbsent(flow, key -> new ArrayList<>())
          .add(new Link(link, sources.get(0).activity, targets.get(0).activity, condition));
    } else if (!sources.isEmpty() || !targets.isEmpty()) {
      String found = sources.size() + " and " + targets.size();
      odds.error(link, "", "a link needs one source and one target, but this has " + found + ".");
    }
  }

  private Map<Activity, List<End>> ends(List<Activity> elements, String kind) {
    Map<Activity, List<End>> ends = new HashMap<>();
    for (Activity activity : elements) {
      for (XmlElement xml : activity.listed(kind, kind + "s")) {
        String name = requireNonNullElse(xml.attribute("linkName"), "").strip();
        Activity link = null;
        for (Activity at = activity.parent; at != null && link == null; at = at.parent) {
          link = declared.getOrDefault(at, Map.of()).get(name);
          if (link == null) {
            crossed.add(at);
          }
        }
        if (link == null) {
          odds.error(activity, "", "no flow around it declares the link " + quote(name) + ".");
        } else {
          ends.computeIfAbsent(link, key -> new ArrayList<>()).add(new End(activity, xml));
        }
      }
    }
    return ends;
  }
}
