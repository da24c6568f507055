package org.qosbind.internal.model.bpel;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.bpmn.Composed;
import org.qosbind.internal.model.bpmn.FlowNotes;
import org.qosbind.internal.model.xml.XmlElement;

/** The elements of a BPEL process, each with an id. Immutable and thread-safe. */
public final class BpelProcess {
  public static final String NAMESPACE = "http://docs.oasis-open.org/wsbpel/2.0/process/executable";

  private static final Set<String> NAMESPACES =
      Set.of(
          NAMESPACE,
          "http://docs.oasis-open.org/wsbpel/2.0/process/abstract",
          "http://schemas.xmlsoap.org/ws/2004/03/business-process/",
          "http://schemas.xmlsoap.org/ws/2003/03/business-process/");

  /** Elements that only hold others. The drafts of 2.0 had "then". */
  private static final Set<String> WRAPPERS =
      Set.of("faultHandlers", "eventHandlers", "links", "then");

  private final List<Activity> elements = new ArrayList<>();

  public BpelProcess(XmlElement root) {
    add(root, null);
    elements.get(0).id = stem(elements.get(0));
    name(elements.subList(1, elements.size()));
  }

  public static boolean isRoot(XmlElement root) {
    return root.name().equals("process") && NAMESPACES.contains(root.namespace());
  }

  /** The process, and then all inside it in the file's order. */
  public List<Activity> elements() {
    return List.copyOf(elements);
  }

  /** Faults in the process or the notes become remarks. */
  public Composed compose(FlowNotes notes) {
    return new BpelComposer(elements, notes).compose();
  }

  private void add(XmlElement xml, @Nullable Activity parent) {
    Activity activity = new Activity(xml, parent);
    elements.add(activity);
    if (parent != null) {
      parent.children.add(activity);
    }
    addChildren(xml, activity);
  }

  private void addChildren(XmlElement xml, Activity parent) {
    for (XmlElement child : xml.children()) {
      if (!child.namespace().equals(xml.namespace())) {
        continue;
      }
      if (WRAPPERS.contains(child.name())) {
        addChildren(child, parent);
      } else if (isControlFlow(child.name())) {
        add(child, parent);
      }
    }
  }

  private static boolean isControlFlow(String kind) {
    return kind.equals("link")
        || Stream.of(
                Activity.BASIC,
                Activity.LOOPS,
                Activity.CHOICES,
                Activity.GROUPS,
                Activity.BRANCHES,
                Activity.HANDLERS)
            .anyMatch(kinds -> kinds.contains(kind));
  }

  /** Invokes come first, so that no other element changes the id of a task. */
  private static void name(List<Activity> all) {
    Set<String> taken = new HashSet<>();
    Map<String, Integer> numbers = new HashMap<>();
    for (boolean invokes : List.of(true, false)) {
      List<Activity> group = all.stream().filter(a -> a.is("invoke") == invokes).toList();
      Map<String, Long> uses = group.stream().collect(groupingBy(BpelProcess::stem, counting()));
      for (Activity activity : group) {
        String stem = stem(activity);
        boolean unique = !activity.value("name").isEmpty() && uses.getOrDefault(stem, 0L) == 1;
        activity.id = stem;
        while (!unique || !taken.add(activity.id)) {
          activity.id = stem + "#" + numbers.merge(stem, 1, Integer::sum);
          unique = true;
        }
      }
    }
  }

  private static String stem(Activity activity) {
    return activity.value("name").isEmpty() ? activity.kind() : activity.value("name");
  }
}
