package dev.tandem.server.wire;

import dev.tandem.api.Estimator;
import dev.tandem.api.Parameter;
import dev.tandem.api.PolicyProvider;
import dev.tandem.server.plugins.Catalog;
import dev.tandem.v1.EstimatorInfo;
import dev.tandem.v1.ListPoliciesResponse;
import dev.tandem.v1.ParameterInfo;
import dev.tandem.v1.PolicyInfo;

/** Describes the policies and estimators on offer. */
public final class CatalogMessages {
  private CatalogMessages() {}

  public static ListPoliciesResponse write(Catalog catalog) {
    ListPoliciesResponse.Builder list = ListPoliciesResponse.newBuilder();
    for (PolicyProvider provider : catalog.policies().values()) {
      PolicyInfo.Builder policy =
          PolicyInfo.newBuilder()
              .setName(provider.name())
              .setDescription(provider.description())
              .setModule(Catalog.moduleOf(provider));
      for (Parameter<?> parameter : provider.parameters()) {
        policy.addParameters(
            ParameterInfo.newBuilder()
                .setName(parameter.name())
                .setDescription(parameter.description())
                .setDefaultValue(parameter.defaultDescription())
                .setValidValues(parameter.validValues(catalog.estimators())));
      }
      list.addPolicies(policy);
    }
    for (Estimator estimator : catalog.estimators().values()) {
      list.addEstimators(
          EstimatorInfo.newBuilder()
              .setName(estimator.name())
              .setDescription(estimator.description())
              .setModule(Catalog.moduleOf(estimator)));
    }
    return list.build();
  }
}
