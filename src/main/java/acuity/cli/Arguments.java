package acuity.cli;

import acuity.command.spec.AcuityCommand;
import acuity.command.spec.Catalog;
import acuity.command.spec.Declaration;
import acuity.command.spec.Option;
import acuity.core.task.BadInputException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/** The words of one call, parsed against a command's declaration. */
final class Arguments {
  private final Declaration declaration;
  private final CommandLine parser;
  private final ParseResult parsed;

  private Arguments(Declaration declaration, List<String> words) {
    this.declaration = declaration;
    parser = new CommandLine(specification(declaration)).setExpandAtFiles(false);
    parsed = parser.parseArgs(words.toArray(String[]::new));
  }

  static Arguments parse(String name, List<String> words) {
    try {
      return new Arguments(Catalog.find(name), words);
    } catch (CommandLine.ParameterException e) {
      throw new WrongCallException(e.getMessage() + ". See 'acuity " + name + " --help'.", e);
    } catch (BadInputException e) {
      throw new WrongCallException(String.valueOf(e.getMessage()), e);
    }
  }

  private static CommandSpec specification(Declaration declaration) {
    CommandSpec spec = CommandSpec.create().name("acuity " + declaration.name());
    spec.interpolateVariables(false);
    if (declaration.takesImage()) {
      spec.addPositional(
          PositionalParamSpec.builder()
              .paramLabel("INPUT")
              .type(String[].class)
              .arity("0..*")
              .description("A stack, several files or a folder of frames.")
              .build());
    }
    spec.addOption(
        OptionSpec.builder("-o", "--output")
            .paramLabel("FILE")
            .type(String.class)
            .description("The result. Other results go beside it, as FILE-name.tif or .csv.")
            .build());
    AcuityCommand defaults = declaration.create();
    for (Option option : declaration.options()) {
      OptionSpec.Builder builder = OptionSpec.builder("--" + option.flag()).type(String.class);
      if (option.kind() == Option.Kind.FLAG) {
        builder.arity("0..1").type(boolean.class);
      }
      String help = Usage.describe(option, defaults).replace("%", "%%");
      spec.addOption(builder.paramLabel(option.kind().name()).description(help).build());
    }
    spec.addOption(
        OptionSpec.builder("--progress").description("Show progress even in a log file.").build());
    spec.addOption(OptionSpec.builder("-h", "--help").description("Show this help.").build());
    return spec;
  }

  boolean wantsHelp() {
    return parsed.hasMatchedOption("--help");
  }

  boolean showsProgress() {
    return parsed.hasMatchedOption("--progress") || Boolean.getBoolean("acuity.terminal");
  }

  String help() {
    parser
        .getCommandSpec()
        .usageMessage()
        .description(declaration.description().replace("%", "%%"))
        .abbreviateSynopsis(true)
        .sortOptions(false)
        .longOptionsMaxWidth(30)
        .width(100);
    return parser.getUsageMessage(CommandLine.Help.Ansi.OFF) + Usage.results(declaration);
  }

  /** A new command with the options of the call. */
  AcuityCommand command() {
    AcuityCommand command = declaration.create();
    try {
      for (Option option : declaration.options()) {
        OptionSpec given = parsed.matchedOption("--" + option.flag());
        Object value = given == null ? option.get(command) : option.parse(text(given));
        option.set(command, value);
      }
    } catch (BadInputException e) {
      throw new WrongCallException(String.valueOf(e.getMessage()), e);
    }
    return command;
  }

  private static String text(OptionSpec given) {
    Object value = given.getValue();
    return value.toString();
  }

  List<Path> inputs() {
    String[] names = parsed.matchedPositionalValue(0, new String[0]);
    if (names.length == 0) {
      throw new WrongCallException("No input is named. Give a stack, several files or a folder.");
    }
    return Arrays.stream(names).map(Path::of).toList();
  }

  Path output() {
    String name = parsed.matchedOptionValue("--output", "");
    if (name.isEmpty()) {
      throw new WrongCallException("No output is named. Add -o result.tif.");
    }
    return Path.of(name);
  }
}
