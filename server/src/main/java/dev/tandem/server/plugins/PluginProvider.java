package dev.tandem.server.plugins;

import dev.tandem.api.Arguments;
import dev.tandem.api.Estimator;
import dev.tandem.api.Parameter;
import dev.tandem.api.Policy;
import dev.tandem.api.PolicyProvider;
import dev.tandem.api.TextModel;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A plug-in's provider, whose account of itself was taken once, at load. Listing the policies
 * therefore runs no plug-in code, and no plug-in can make it fail.
 */
sealed interface PluginProvider {
  /** The plug-in's name in the plug-in folder. */
  String file();

  /** The provider's module, or the file when it is in none. */
  String module();

  static PolicyProvider policy(PolicyProvider provider, String file) throws BrokenPlugin {
    List<Parameter<?>> parameters =
        ask(provider, "parameters", () -> List.copyOf(provider.parameters()));
    ask(provider, "parameters", () -> describe(parameters));
    rehearse(provider, parameters);
    return new OfPolicy(
        ask(provider, "name", provider::name),
        ask(provider, "description", provider::description),
        parameters,
        file,
        moduleOf(provider, file),
        provider);
  }

  static Estimator estimator(Estimator estimator, String file) throws BrokenPlugin {
    return new OfEstimator(
        ask(estimator, "name", estimator::name),
        ask(estimator, "description", estimator::description),
        file,
        moduleOf(estimator, file),
        estimator);
  }

  static TextModel textModel(TextModel model, String file) throws BrokenPlugin {
    return new OfTextModel(
        ask(model, "name", model::name),
        ask(model, "description", model::description),
        file,
        moduleOf(model, file),
        model);
  }

  private static <T> T ask(Object provider, String method, Supplier<@Nullable T> question)
      throws BrokenPlugin {
    String call = provider.getClass().getName() + "." + method + "()";
    T answer;
    try {
      answer = question.get();
    } catch (RuntimeException e) {
      throw new BrokenPlugin("has a provider that fails: " + call + " gave " + e, e);
    }
    if (answer == null) {
      throw new BrokenPlugin("has a provider that fails: " + call + " gave null");
    }
    return answer;
  }

  /** All that a listing shows of the parameters; {@link List#of} refuses a null in any of it. */
  private static List<List<String>> describe(List<Parameter<?>> parameters) {
    return parameters.stream()
        .map(
            it ->
                List.of(
                    it.name(), it.description(), it.defaultDescription(), it.validValues(Map.of())))
        .toList();
  }

  /** Classes link lazily, so making a policy now brings more linkage errors to light at load. */
  private static void rehearse(PolicyProvider provider, List<Parameter<?>> parameters) {
    try {
      provider.create(Arguments.parse(parameters, Map.of(), Map.of()));
    } catch (RuntimeException e) {
      // It may need arguments. A desk that chooses it hears of whatever else is wrong.
    }
  }

  private static String moduleOf(Object provider, String file) {
    return Objects.requireNonNullElse(provider.getClass().getModule().getName(), file);
  }

  record OfPolicy(
      String name,
      String description,
      List<Parameter<?>> parameters,
      String file,
      String module,
      PolicyProvider provider)
      implements PluginProvider, PolicyProvider {
    @Override
    public Policy create(Arguments arguments) {
      return provider.create(arguments);
    }
  }

  record OfEstimator(
      String name, String description, String file, String module, Estimator estimator)
      implements PluginProvider, Estimator {
    @Override
    public double upper(double successes, double trials, double level) {
      return estimator.upper(successes, trials, level);
    }

    @Override
    public double lower(double successes, double trials, double level) {
      return estimator.lower(successes, trials, level);
    }
  }

  record OfTextModel(String name, String description, String file, String module, TextModel model)
      implements PluginProvider, TextModel {
    @Override
    public void read(String text, Features features) {
      model.read(text, features);
    }
  }
}
