package org.qosbind.camunda.differential;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.camunda.bpm.engine.delegate.BpmnError;
import org.camunda.bpm.engine.delegate.DelegateExecution;
import org.camunda.bpm.engine.delegate.JavaDelegate;
import org.springframework.transaction.support.TransactionOperations;

/** The users' code of a {@link RandomModel}. It acts as it is told, and notes what it sees. */
public final class Probe implements JavaDelegate {
  /** The inputs that a task gets anew with another candidate. */
  static final Set<String> ENDPOINT_INPUTS = Set.of("url", "request");

  /** What {@code qosEndpoint} means where the plugin does not set it. */
  static final String DEFAULT_HOST = "z.example";

  /** What the first call or listener of an operation does. The later ones just answer. */
  enum Act {
    ANSWER,
    FAIL,
    /** Fails as a {@code @Transactional} bean does, which dooms a Spring transaction. */
    FAIL_TRANSACTION,
    /** Fails only where a failover must hide that, and so never without the plugin. */
    FAIL_ONCE,
    BPMN_ERROR,
    RAISE_FLAG,
    /** Sends a signal with all the variables that it sees. */
    RELAY,
    FAIL_LISTENER
  }

  /**
   * Ends an operation whose event handlers start each other for ever. No error event catches it.
   */
  static final class Runaway extends Error {
    private static final long serialVersionUID = 1;
  }

  private static final int MOST_CALLS = 60;

  private final TransactionOperations transactions;
  private final List<String> trace = new ArrayList<>();
  private RandomModel model;
  private Act next = Act.ANSWER;
  private Act current = Act.ANSWER;
  private String lastCall = "";
  private int keys;

  /** The acts so far at tasks that had a candidate. */
  final Set<Act> acted = EnumSet.noneOf(Act.class);

  Probe(TransactionOperations transactions) {
    this.transactions = transactions;
  }

  void begin(RandomModel running) {
    model = running;
    keys = 0;
  }

  void prepare(Act act) {
    next = act;
    lastCall = "";
  }

  List<String> takeTrace() {
    List<String> taken = List.copyOf(trace);
    trace.clear();
    return taken;
  }

  @Override
  public void execute(DelegateExecution execution) {
    execution.setVariable("result", call(execution, (String) execution.getVariable("qosEndpoint")));
  }

  public String call(DelegateExecution execution, String endpoint) {
    Set<Element> task = model.elementsOf(execution.getCurrentActivityId());
    String seen = seen("call", execution);
    // A failover repeats a call, which must then see the same but for the endpoint.
    boolean repeated = task.contains(Element.FAILOVER) && seen.equals(lastCall);
    if (!repeated) {
      if (trace.size() > MOST_CALLS) {
        throw new Runaway();
      }
      lastCall = seen;
      trace.add(seen);
      current = next == Act.FAIL_LISTENER ? Act.ANSWER : take();
    }
    boolean bound = endpoint != null && endpoint.contains(RandomModel.PASSWORD);
    if (bound
        && task.contains(Element.INPUTS)
        && execution.getVariableLocal("url") instanceof String url
        && !endpoint.endsWith(url)) {
      trace.add("the input " + url + " is not of the candidate " + host(endpoint));
    }
    if (current == Act.FAIL_ONCE
        && (repeated
            || !bound
            || !task.contains(Element.FAILOVER)
            || task.contains(Element.GROUP))) {
      current = Act.ANSWER;
    }
    if (bound) {
      acted.add(current);
    }
    act(execution);
    return nextKey();
  }

  private void act(DelegateExecution execution) {
    switch (current) {
      case FAIL, FAIL_ONCE -> throw new IllegalStateException("down");
      case FAIL_TRANSACTION ->
          transactions.executeWithoutResult(
              status -> {
                throw new IllegalStateException("down");
              });
      case BPMN_ERROR -> throw new BpmnError("fault");
      case RAISE_FLAG -> execution.setVariable("flag", true);
      case RELAY ->
          execution
              .getProcessEngineServices()
              .getRuntimeService()
              .signalEventReceived("signal", execution.getVariables());
      case ANSWER, FAIL_LISTENER -> {}
    }
  }

  public void listen(DelegateExecution execution) {
    trace.add(seen(execution.getEventName(), execution));
    if (next == Act.FAIL_LISTENER) {
      acted.add(take());
      throw new IllegalArgumentException("listener");
    }
  }

  private Act take() {
    Act taken = next;
    next = Act.ANSWER;
    return taken;
  }

  private static String seen(String what, DelegateExecution execution) {
    return "%s %s on %s sees %s"
        .formatted(
            what,
            execution.getActivityInstanceId(),
            execution.getId(),
            Allowed.variables(execution.getVariables()));
  }

  public boolean isRaised(DelegateExecution execution) {
    return Boolean.TRUE.equals(execution.getVariable("flag"));
  }

  public String host(String endpoint) {
    return endpoint.substring(endpoint.indexOf('@') + 1);
  }

  /** Like an idempotency key, it differs with each evaluation. */
  public String nextKey() {
    return "key" + keys++;
  }
}
