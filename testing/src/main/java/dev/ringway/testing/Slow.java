package dev.ringway.testing;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Marks tests that take long without any server. They run when skipping is forbidden, as in CI, or
 * when tests are chosen by name.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@ExtendWith(Slow.Condition.class)
public @interface Slow {
  /** Decides whether they run, and says so if they do not. */
  final class Condition implements ExecutionCondition {
    @Override
    public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
      if (Boolean.getBoolean("ringway.requireServers")
          || System.getProperty("test") != null
          || System.getProperty("it.test") != null) {
        return ConditionEvaluationResult.enabled("asked for");
      }
      String name = context.getRequiredTestClass().getSimpleName();
      System.err.println("Skipped " + name + ", which is slow: name it, or forbid skipping");
      return ConditionEvaluationResult.disabled("slow");
    }
  }
}
