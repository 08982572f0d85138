package dev.tandem.server.plugins;

import com.google.common.hash.HashCode;
import dev.tandem.api.Estimator;
import dev.tandem.api.PolicyProvider;
import dev.tandem.api.TextModel;
import java.util.List;
import java.util.stream.Stream;

/**
 * What one version of a jar, or of a folder of jars, offers.
 *
 * @param file its name in the plug-in folder
 * @param digest of the jars that it was loaded from
 */
record Plugin(
    String file,
    HashCode digest,
    List<PolicyProvider> policies,
    List<Estimator> estimators,
    List<TextModel> textModels) {

  List<String> policyNames() {
    return policies.stream().map(PolicyProvider::name).toList();
  }

  List<String> estimatorNames() {
    return estimators.stream().map(Estimator::name).toList();
  }

  List<String> textModelNames() {
    return textModels.stream().map(TextModel::name).toList();
  }

  /** Of all that it offers. */
  List<String> names() {
    return Stream.of(policyNames(), estimatorNames(), textModelNames())
        .flatMap(List::stream)
        .toList();
  }

  /** The part of this plug-in whose names the catalog does not have. */
  Plugin missingFrom(Catalog catalog) {
    return new Plugin(
        file,
        digest,
        policies.stream().filter(it -> !catalog.policies.containsKey(it.name())).toList(),
        estimators.stream().filter(it -> !catalog.estimators.containsKey(it.name())).toList(),
        textModels.stream().filter(it -> !catalog.textModels.containsKey(it.name())).toList());
  }
}
