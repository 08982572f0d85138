package dev.tandem.text.words;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WordsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Where is my refund?     | refund
          我想申请退款谢谢          | 退款
          パスワードを忘れました     | パスワード
          ฉันต้องการขอคืนเงินค่ะ      | คืนเงิน
          मुझे रिफंड चाहिए          | रिफंड
          أريد استرداد المبلغ       | استرداد
          환불 해주세요             | 환불
          thanks👍                | 👍
          订单abc123丢了           | abc123
          """)
  void aWordIsFoundInsideItsSentence(String sentence, String word) {
    Map<Long, Double> alone = read(word);
    // That says only that the word came first.
    alone.entrySet().stream()
        .skip(1)
        .limit(1)
        .filter(it -> it.getValue() < 1)
        .toList()
        .forEach(it -> alone.remove(it.getKey()));

    assertThat(alone).isNotEmpty();
    assertThat(read(sentence)).containsAllEntriesOf(alone);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          My REFUND, please! | my refund please
          ＲＥＦＵＮＤ          | refund
          cafe\u0301         | café
          ΟΔΟΣ               | οδος
          """)
  void howAWordWasTypedDoesNotMatter(String typed, String plain) {
    assertThat(read(typed)).isEqualTo(read(plain));
  }

  @Test
  void orderShowsInThePairsAndFormsOfAWordShareItsStem() {
    assertThat(read("not working")).isNotEqualTo(read("working not"));
    assertThat(read("возврата").keySet()).containsAnyElementsOf(read("возвратом").keySet());
    assertThat(read("refund").keySet()).doesNotContainAnyElementsOf(read("return").keySet());
  }

  @Test
  void laterWordsCountForLessButStillCount() {
    long refund = read("refund").keySet().iterator().next();

    assertThat(read("so ".repeat(100) + "refund")).containsEntry(refund, 0.5);
    assertThat(read("so ".repeat(900) + "refund")).containsEntry(refund, 0.2);
  }

  @Test
  void theIdsAreThoseThatDesksHaveStored() {
    assertThat(read("Billing 退").keySet())
        .containsExactly(
            0x9d22ad4e13cb84a3L,
            0x2897f815c49d7217L,
            0xcc97323304ace49dL,
            0x90000000f4b000L,
            0xc0c9709470c645a9L);
  }

  @Test
  void anyCharactersAtAllCanBeRead() {
    Random random = new Random(1);
    for (int i = 0; i < 2_000; i++) {
      StringBuilder text = new StringBuilder();
      random
          .ints(random.nextInt(20), 0, 1 << (1 + random.nextInt(16)))
          .forEach(c -> text.append((char) c));

      assertThat(read(text.toString()).values()).allMatch(value -> value > 0 && value <= 1);
    }
  }

  private static Map<Long, Double> read(String text) {
    Map<Long, Double> features = new LinkedHashMap<>();
    new Words().read(text, features::putIfAbsent);
    return features;
  }
}
