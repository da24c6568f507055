package org.qosbind.camunda.internal.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.beans.PropertyDescriptor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.delegate.DelegateExecution;
import org.camunda.bpm.engine.delegate.JavaDelegate;
import org.camunda.bpm.engine.impl.cfg.AbstractProcessEnginePlugin;
import org.camunda.bpm.engine.impl.cfg.CompositeProcessEnginePlugin;
import org.camunda.bpm.engine.impl.cfg.ProcessEnginePlugin;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.QosBind;
import org.qosbind.camunda.QosBindPlugin;
import org.qosbind.camunda.testkit.Calls;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.boot.actuate.health.HealthIndicator;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.util.ClassUtils;

class AutoConfigurationTest {

  /** A delegate that uses the API, and that the engine cannot be built without. */
  static class Sender extends AbstractProcessEnginePlugin implements JavaDelegate {
    final List<Double> sharesOfPicks = new ArrayList<>();
    private final QosBind api;

    Sender(QosBind api) {
      this.api = api;
    }

    @Override
    public void execute(DelegateExecution execution) {
      var policy = api.policy(execution.getProcessDefinitionId()).orElseThrow();
      sharesOfPicks.add(policy.shares("a").get((String) execution.getVariable("qosCandidate")));
    }
  }

  @Test
  void bindsTasksWhoseDelegateInjectsTheApi() {
    Applications.withEngine()
        .withBean("calls", Sender.class)
        .withPropertyValues("qosbind.measure=false")
        .run(
            context -> {
              ProcessEngine engine = context.getBean(ProcessEngine.class);
              Applications.deploy(engine, process("p").cheapestWithin(75).then(fastOrCheap("a")));
              for (int i = 0; i < 4; i++) {
                engine.getRuntimeService().startProcessInstanceByKey("p");
              }

              assertThat(context.getBean(Sender.class).sharesOfPicks)
                  .map(share -> Math.round(100 * share))
                  .containsExactlyInAnyOrder(75L, 75L, 75L, 25L);
              assertThatIllegalArgumentException()
                  .isThrownBy(() -> context.getBean(QosBind.class).history("unknown"));
            });
  }

  @Test
  void propertiesReachThePlugin() {
    Applications.withoutEngine()
        .withPropertyValues("qosbind.exploration-share=0.1", "qosbind.timeZone=Europe/Berlin")
        .run(
            context ->
                assertThat(context.getBean(QosBindPlugin.class))
                    .returns(0.1f, QosBindPlugin::getExplorationShare)
                    .returns("Europe/Berlin", QosBindPlugin::getTimeZone));
  }

  @Test
  void aValueOfTheWrongTypeStopsTheStartAndIsNamed() {
    Applications.withoutEngine()
        .withPropertyValues("qosbind.cache-size=many")
        .run(
            context ->
                assertThat(context).getFailure().hasStackTraceContaining("qosbind.cache-size"));
  }

  @Test
  void anApplicationsOwnPluginIsTheOnlyOne() {
    QosBindPlugin own = new QosBindPlugin();
    Applications.withoutEngine()
        .withBean("own", QosBindPlugin.class, () -> own)
        .run(context -> assertThat(context).getBean(QosBindPlugin.class).isSameAs(own));
  }

  @Test
  void aSecondInstanceThatIsNoBeanDoesNotPickTwice() {
    MeterRegistry registry = new SimpleMeterRegistry();
    Applications.withEngine()
        .withBean("calls", Calls.class)
        .withBean(MeterRegistry.class, () -> registry)
        .withBean(
            "listed",
            ProcessEnginePlugin.class,
            () -> new CompositeProcessEnginePlugin(new QosBindPlugin()))
        .run(
            context -> {
              ProcessEngine engine = context.getBean(ProcessEngine.class);
              Applications.deploy(engine, process("p").cheapestWithin(75).then(fastOrCheap("a")));
              engine.getRuntimeService().startProcessInstanceByKey("p");

              assertThat(registry.get("qosbind.picks").counters())
                  .singleElement()
                  .returns(1.0, Counter::count);
            });
  }

  @Test
  void canBeSwitchedOff() {
    Applications.withoutEngine()
        .withPropertyValues("qosbind.enabled=false")
        .run(
            context ->
                assertThat(context)
                    .doesNotHaveBean(QosBindPlugin.class)
                    .doesNotHaveBean(QosBind.class)
                    .doesNotHaveBean(HealthIndicator.class));
  }

  @Test
  void needsNeitherMicrometerNorActuator() {
    Applications.withoutEngine()
        .withClassLoader(
            new FilteredClassLoader("io.micrometer", "org.springframework.boot.actuate"))
        .run(
            context ->
                assertThat(context)
                    .hasSingleBean(QosBindPlugin.class)
                    .doesNotHaveBean(HealthIndicator.class));
  }

  @Test
  void theIdeMetadataHasEverySettingWithItsTypeAndDefault() throws Exception {
    Map<String, String> settings = new TreeMap<>();
    BeanWrapper plugin = new BeanWrapperImpl(new QosBindPlugin());
    for (PropertyDescriptor setting : plugin.getPropertyDescriptors()) {
      // No text stands for a clock.
      if (setting.getWriteMethod() != null && !setting.getName().equals("clock")) {
        String name = setting.getName().replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
        Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(setting.getPropertyType());
        settings.put(
            "qosbind." + name, type.getName() + " " + plugin.getPropertyValue(setting.getName()));
      }
    }
    settings.put("qosbind.enabled", "java.lang.Boolean true");
    settings.put("qosbind.metrics.max-series", "java.lang.Integer " + Series.DEFAULT_MOST);
    settings.put("management.health.qosbind.enabled", "java.lang.Boolean true");

    Path file = Path.of("src/main/resources/META-INF/spring-configuration-metadata.json");
    Map<String, String> described = new TreeMap<>();
    JsonObject metadata = JsonParser.parseString(Files.readString(file)).getAsJsonObject();
    for (var element : metadata.getAsJsonArray("properties")) {
      JsonObject entry = element.getAsJsonObject();
      String value = entry.has("defaultValue") ? entry.get("defaultValue").getAsString() : null;
      described.put(entry.get("name").getAsString(), entry.get("type").getAsString() + " " + value);
      assertThat(entry.get("description").getAsString()).isNotBlank();
    }
    assertThat(described).isEqualTo(settings);
  }
}
