package org.qosbind.sample.cockpit;

import java.util.Map;
import java.util.TreeMap;
import org.camunda.bpm.model.bpmn.Bpmn;
import org.camunda.bpm.model.bpmn.BpmnModelInstance;
import org.camunda.bpm.model.bpmn.builder.AbstractFlowNodeBuilder;
import org.camunda.bpm.model.bpmn.impl.BpmnModelConstants;
import org.camunda.bpm.model.bpmn.instance.BaseElement;
import org.camunda.bpm.model.bpmn.instance.ExtensionElements;
import org.camunda.bpm.model.bpmn.instance.ServiceTask;
import org.camunda.bpm.model.bpmn.instance.camunda.CamundaProperties;
import org.camunda.bpm.model.bpmn.instance.camunda.CamundaProperty;

/** Models that are hard on the page. Their tasks call nothing. */
final class Models {
  /** It has no spaces, so that it can be an endpoint too. */
  static final String MARKUP = "<marquee>bold</marquee>&amp;\"'";

  static final String LONG = "provider_with_a_name_that_goes_on_and_on_in_the_western_region_no_1";

  private Models() {}

  static BpmnModelInstance unbound() {
    return chain("unbound", 1);
  }

  static BpmnModelInstance crowded() {
    BpmnModelInstance model = chain("crowded", 20);
    annotate(
        model.getModelElementById("crowded"),
        Map.of(
            "qos.weight.cost", "1",
            "qos.constraint.quick", "mean responseTime <= 2s",
            "qos.constraint.daily", "total cost <= 500 per day"));
    for (int i = 1; i <= 20; i++) {
      annotate(
          model.getModelElementById("task" + i),
          Map.of(
              "qos.candidate." + LONG,
              "https://" + LONG + ".example cost=0.3 responseTime=50ms availability=99.999%",
              "qos.candidate.cheap",
              "cheap cost=0.1 responseTime=200ms availability=99% minShare=10%",
              "qos.candidate.fair",
              "fair cost=0.2 responseTime=120ms availability=99.9% minShare=10%",
              "qos.candidate.spare",
              "spare cost=0.4 responseTime=90ms availability=98% minShare=5%"));
    }
    return model;
  }

  static BpmnModelInstance withMarkup() {
    BpmnModelInstance model = chain("markup", 1);
    annotate(
        model.getModelElementById("markup"),
        Map.of(
            "qos.constraint.sure", "always cost <= 5", "qos.constraint.usual", "mean cost <= 5"));
    BaseElement task = model.getModelElementById("task1");
    task.setAttributeValue("name", MARKUP);
    annotate(
        task,
        Map.of(
            "qos.candidate." + MARKUP,
            MARKUP + " cost=1",
            "qos.candidate.plain",
            "https://user:secret@plain.example/?key=secret cost=2"));
    return model;
  }

  /** Its first step has no candidates, and takes longer than the whole process may. */
  static BpmnModelInstance withASlowStep() {
    BpmnModelInstance model = chain("slow", 2);
    annotate(
        model.getModelElementById("slow"),
        Map.of("qos.constraint.quick", "mean responseTime <= 10"));
    ServiceTask slow = model.getModelElementById("task1");
    slow.setName(MARKUP);
    slow.removeAttributeNs(BpmnModelConstants.CAMUNDA_NS, "expression");
    slow.setCamundaClass(SlowStep.class.getName());
    annotate(
        model.getModelElementById("task2"),
        Map.of("qos.candidate.only", "only cost=1 responseTime=1ms"));
    return model;
  }

  static BpmnModelInstance withFailover() {
    BpmnModelInstance model = chain("failover", 1);
    annotate(model.getModelElementById("failover"), Map.of("qos.weight.cost", "1"));
    annotate(
        model.getModelElementById("task1"),
        Map.of(
            "qos.failover",
            "true",
            "qos.candidate.flaky",
            "flaky cost=1 availability=90%",
            "qos.candidate." + MARKUP,
            "sure cost=3 availability=100%"));
    return model;
  }

  /** It has no goals, so its callers steer it. */
  static BpmnModelInstance billing() {
    BpmnModelInstance model = chain("billing", 1);
    model.<BaseElement>getModelElementById("billing").setAttributeValue("name", "Billing");
    BaseElement task = model.getModelElementById("task1");
    task.setAttributeValue("name", "Charge the card");
    annotate(
        task,
        Map.of(
            "qos.candidate.good",
            "good cost=3 reputation=5",
            "qos.candidate.cheap",
            "cheap cost=1 reputation=1"));
    return model;
  }

  /** It has no task of its own, calls {@link #billing} twice, and names a budget. */
  static BpmnModelInstance caller(String id, String name, int meanCost) {
    BpmnModelInstance model =
        Bpmn.createExecutableProcess(id)
            .name(name)
            .startEvent()
            .callActivity("deposit")
            .name("Take the deposit")
            .calledElement("billing")
            .callActivity("rest")
            .name(MARKUP)
            .calledElement("billing")
            .endEvent()
            .done();
    annotate(
        model.getModelElementById(id),
        Map.of(
            "qos.weight.reputation",
            "1",
            "qos.constraint.price",
            "mean cost <= " + meanCost,
            "qos.constraint.monthly",
            "total cost <= 1000000000 per month in payments"));
    return model;
  }

  private static BpmnModelInstance chain(String id, int tasks) {
    AbstractFlowNodeBuilder<?, ?> flow = Bpmn.createExecutableProcess(id).startEvent();
    for (int i = 1; i <= tasks; i++) {
      flow =
          flow.serviceTask("task" + i)
              .name("Step " + i + ": ask the regional clearing house to confirm the order")
              .camundaExpression("${true}");
    }
    return flow.endEvent().done();
  }

  private static void annotate(BaseElement element, Map<String, String> annotations) {
    element.setExtensionElements(element.getModelInstance().newInstance(ExtensionElements.class));
    var properties = element.getExtensionElements().addExtensionElement(CamundaProperties.class);
    for (var annotation : new TreeMap<>(annotations).entrySet()) {
      CamundaProperty property = element.getModelInstance().newInstance(CamundaProperty.class);
      property.setCamundaName(annotation.getKey());
      property.setCamundaValue(annotation.getValue());
      properties.getCamundaProperties().add(property);
    }
  }
}
