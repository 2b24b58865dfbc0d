package dev.ringway.cli;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import dev.ringway.Placement;
import dev.ringway.store.Store;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/**
 * Dependencies between packages run one way, in every module. The command line needs them all, so
 * they are checked here.
 *
 * <p>An API package holds both the entry points, which call the implementation, and the values and
 * interfaces that the implementation is written in. Released names cannot move, so these count as
 * two layers: a class is in the lower if the implementation needs it, however indirectly.
 */
class PackageCyclesTest {
  private static final List<String> API_PACKAGES =
      List.of(Placement.class.getPackageName(), Store.class.getPackageName());

  @Test
  void noPackagesDependOnEachOther() {
    JavaClasses classes =
        new ClassFileImporter()
            .withImportOption(
                file -> !file.contains("test-classes") && !file.contains("/dev/ringway/testing/"))
            .importPackages("dev.ringway");

    slices()
        .assignedFrom(new Layers(lowerLayers(classes)))
        .should()
        .beFreeOfCycles()
        .check(classes);
  }

  private static Set<JavaClass> lowerLayers(JavaClasses classes) {
    Set<JavaClass> lower = new HashSet<>();
    for (String api : API_PACKAGES) {
      Deque<JavaClass> pending = new ArrayDeque<>();
      classes.stream().filter(type -> type.getPackageName().equals(api)).forEach(pending::add);
      Set<String> implementation = new HashSet<>();
      reachableFrom(pending).forEach(type -> implementation.add(type.getPackageName()));
      implementation.remove(api);
      classes.stream()
          .filter(t -> implementation.contains(t.getPackageName()))
          .forEach(pending::add);
      reachableFrom(pending).stream()
          .filter(t -> t.getPackageName().equals(api))
          .forEach(lower::add);
    }
    return lower;
  }

  /** Empties the queue, and returns all of Ringway that its classes need. */
  private static Set<JavaClass> reachableFrom(Deque<JavaClass> pending) {
    Set<JavaClass> reached = new HashSet<>();
    while (!pending.isEmpty()) {
      for (Dependency dependency : pending.remove().getDirectDependenciesFromSelf()) {
        JavaClass target = dependency.getTargetClass().getBaseComponentType();
        if (target.getName().startsWith("dev.ringway.") && reached.add(target)) {
          pending.add(target);
          // A nested class stands or falls with the file that it is in.
          target.getEnclosingClass().filter(reached::add).ifPresent(pending::add);
        }
      }
    }
    return reached;
  }

  private record Layers(Set<JavaClass> lower) implements SliceAssignment {
    @Override
    public SliceIdentifier getIdentifierOf(JavaClass type) {
      return SliceIdentifier.of(type.getPackageName() + (lower.contains(type) ? " (values)" : ""));
    }

    @Override
    public String getDescription() {
      return "packages";
    }
  }
}
