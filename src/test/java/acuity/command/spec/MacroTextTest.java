package acuity.command.spec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import acuity.core.task.BadInputException;
import acuity.core.task.Progress;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.scijava.plugin.Parameter;

class MacroTextTest {
  /** One option of each sort that macros spell differently. */
  public static final class Sample extends AcuityCommand {
    @Parameter double size = 1;
    @Parameter int psfSize = 3;
    @Parameter boolean fast;
    @Parameter String title = "";

    @Parameter(style = Option.ADVANCED)
    int rounds = 5;

    @Override
    protected void execute(Progress progress) {}
  }

  private static final Declaration SAMPLE = new Declaration(Sample.class);

  private static Map<String, String> parse(String text) {
    Map<String, String> byKey = new HashMap<>();
    MacroText.parse(SAMPLE, text).forEach((option, value) -> byKey.put(option.key(), value));
    return byKey;
  }

  @Test
  void keysMatchOnlyAsAWhole() {
    assertThat(parse(" psf_size=5  fast ")).isEqualTo(Map.of("psf_size", "5", "fast", "true"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.tif", "Zelle 5 µm [1].tif", "[x]", "a [1] b", "C:\\a b\\c", "x=1 y"})
  void aTitleSurvivesRecording(String title) {
    Map<Option, String> settings = new LinkedHashMap<>();
    settings.put(SAMPLE.option("title"), title);
    settings.put(SAMPLE.option("size"), "2");
    assertThat(parse(MacroText.format(SAMPLE, settings)))
        .isEqualTo(Map.of("title", title, "size", "2"));
  }

  @Test
  void theOptionsOfAnotherCommandNestInBrackets() {
    assertThat(parse("title=[psf=[a b.tif] rounds=3] fast"))
        .isEqualTo(Map.of("title", "psf=[a b.tif] rounds=3", "fast", "true"));
  }

  @Test
  void aLoneBracketInATitleIsText() {
    assertThat(parse("title=[a [b] size=2")).isEqualTo(Map.of("title", "a [b", "size", "2"));
    assertThat(parse("title=[a]b c] size=2")).isEqualTo(Map.of("title", "a]b c", "size", "2"));
  }

  @Test
  void advancedOptionsAreRecordedOnlyWhenChanged() {
    assertThat(MacroText.format(SAMPLE, Map.of(SAMPLE.option("rounds"), "5"))).isEmpty();
    assertThat(MacroText.format(SAMPLE, Map.of(SAMPLE.option("rounds"), "6")))
        .isEqualTo("rounds=6");
  }

  @ParameterizedTest
  @CsvSource({
    "sise=2, no option 'sise'",
    "size, no value",
    "size=1 size=2, twice",
    "title=[a b, Cannot read"
  })
  void mistakesAreNamed(String text, String message) {
    assertThatThrownBy(() -> parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aDecimalCommaIsRefused() {
    assertThatThrownBy(() -> SAMPLE.option("size").parse(parse("size=1,5").get("size")))
        .hasMessageContaining("Write decimals with a point");
  }
}
