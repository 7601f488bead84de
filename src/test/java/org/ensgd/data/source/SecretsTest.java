package org.ensgd.data.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SecretsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      url | jdbc:oracle:thin:scott/hunter22@db:1521/x
      url | jdbc:sqlserver://db;user=sa;password={hunter22}
      url | jdbc:postgresql://me:hunter22@db/x
      fs.azure.account.key.acme.blob.core.windows.net | hunter22
      path | https://acme.example/c/t?sv=1&sig=hunter22
      Authorization | Bearer hunter22
      kafka.sasl.jaas.config | Plain required username="u" password="hunter22";
      sessionInitStatement | SET ROLE r IDENTIFIED BY hunter22
      dbtable | (select decrypt(c, 'hunter22') from t)
      pem_private | hunter22
      """)
  void onlyHarmlessOptionsAreStoredOrShown(String name, String value) {
    Map<String, String> options = Map.of(name, value, "inferSchema", "true");

    assertThat(Secrets.without(options)).isEqualTo(Map.of("inferSchema", "true"));
    assertThat(Secrets.masked("cannot use " + value + " here", options))
        .isEqualTo("cannot use *** here");
  }
}
