package acuity.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import acuity.command.spec.AcuityCommand;
import acuity.command.spec.Declaration;
import acuity.command.spec.Option;
import acuity.core.text.Choices;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The library has each option of a task command, with the same default, choices and limits. */
class OptionsTest {
  /** What concerns files and ImageJ's types, and what the library takes with its arguments. */
  private static final Set<String> OF_THE_DOOR = Set.of("bayer", "html", "outputType", "psf");

  private static List<Option> options(Doors task) {
    return new Declaration(task.command)
        .options().stream().filter(option -> !OF_THE_DOOR.contains(option.name())).toList();
  }

  @ParameterizedTest
  @EnumSource
  void defaultsAndChoicesAreTheCommands(Doors task) {
    AcuityCommand fresh = new Declaration(task.command).create();
    for (Option option : options(task)) {
      Object usual = option.get(fresh);
      assertThat(Doors.set(task.defaults, option, usual).values.given()).isEmpty();
      for (String choice : option.choices()) {
        if (!choice.equals(usual)) {
          Object taken = Doors.set(task.defaults, option, choice).values.given().get(option.name());
          assertThat(taken)
              .isInstanceOfSatisfying(
                  Enum.class, constant -> assertThat(Choices.word(constant)).isEqualTo(choice));
        }
      }
    }
    assertThat(task.defaults.values.given()).as("the defaults are unchanged").isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void aNumberOutOfRangeIsRefusedInTheCommandsWords(Doors task) {
    AcuityCommand command = new Declaration(task.command).create();
    for (Option option : options(task)) {
      List<Number> wrong =
          switch (option.kind()) {
            case INTEGER -> List.of(-1);
            case NUMBER -> List.of(-1.0, Double.NaN, Double.POSITIVE_INFINITY);
            default -> List.of();
          };
      for (Number value : wrong) {
        assertThatThrownBy(() -> Doors.set(task.defaults, option, value))
            .isInstanceOf(IllegalArgumentException.class)
            .hasMessage(catchThrowable(() -> option.set(command, value)).getMessage());
      }
    }
  }

  @Test
  void framesCannotLieAlongX() {
    assertThatThrownBy(() -> DeblurOptions.AUTO.withFrames(Axis.X))
        .hasMessage("The option frames must be one of auto, c, z, t, not 'x'.");
  }
}
