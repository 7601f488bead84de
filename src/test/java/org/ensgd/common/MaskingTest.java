package org.ensgd.common;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class MaskingTest {
  @Test
  void knowsSecretsByTheLastWordsOfTheirNames() {
    assertThat(
            List.of(
                "--token",
                "api_key",
                "apiKey",
                "--api-key",
                "HF_TOKEN",
                "AWS_SECRET_ACCESS_KEY",
                "PGPASSWORD",
                "db.pwd",
                "client_secret",
                "Authorization"))
        .allMatch(Masking::isSecret);
    assertThat(
            List.of(
                "max_tokens",
                "tokenizer",
                "pad_token",
                "sort_key",
                "token_dropout",
                "PWD",
                "OLDPWD",
                "bypass",
                "SSH_AUTH_SOCK",
                "sigma",
                "max_token",
                "--use-auth",
                "low_pass"))
        .noneMatch(Masking::isSecret);
  }

  @Test
  void masksTheWordsOfACommand() {
    List<String> found = new ArrayList<>();

    assertThat(
            Masking.words(
                List.of(
                    "run",
                    "--token=a b",
                    "--password",
                    "p2",
                    "--rate",
                    "3",
                    "https://me:p3@host/x?sig=p4&n=1",
                    "Authorization: Bearer p5",
                    "cd x; KEY=1 API_KEY=p6 go --secret p7"),
                found::add))
        .containsExactly(
            "run",
            "--token=***",
            "--password",
            "***",
            "--rate",
            "3",
            "https://me:***@host/x?sig=***&n=1",
            "Authorization: Bearer ***",
            "cd x; KEY=1 API_KEY=*** go --secret ***");
    assertThat(found).containsExactly("a b", "p2", "p3", "p4", "p5", "p6", "p7");
  }

  @Test
  void masksKnownValuesHoweverTheyAreQuoted() {
    assertThat(new Masking(List.of("a/b\"c", "1")).apply("1 a/b\"c a%2Fb%22c a/b\\\"c"))
        .isEqualTo("1 *** *** ***");
    assertThat(Masking.literals("api_key = 'abc'\nname = 'x'"))
        .isEqualTo("api_key = '***'\nname = 'x'");
  }
}
