package com.example;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.CacheWriter;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.TreeMap;
import org.camunda.bpm.engine.RuntimeService;
import org.camunda.bpm.engine.delegate.JavaDelegate;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/** Names no class of qosbind. It runs eight instances and prints where their calls went. */
@SpringBootApplication
public class Shop {
  // Caffeine 3 has no writers, so this links only against the application's own version.
  @SuppressWarnings("deprecation")
  private static final Cache<String, Integer> CALLS =
      Caffeine.newBuilder().writer(CacheWriter.<String, Integer>disabledWriter()).build();

  @Bean
  JavaDelegate calls() {
    return task -> CALLS.asMap().merge((String) task.getVariable("qosEndpoint"), 1, Integer::sum);
  }

  public static void main(String[] arguments) {
    try (var context = SpringApplication.run(Shop.class, arguments)) {
      for (int i = 0; i < 8; i++) {
        context.getBean(RuntimeService.class).startProcessInstanceByKey("p");
      }
    }
    System.out.println("Calls: " + new TreeMap<>(CALLS.asMap()));
  }
}
