package acuity.imagej;

import acuity.command.spec.Catalog;
import acuity.command.spec.Option;
import ij.WindowManager;
import ij.io.OpenDialog;
import ij.measure.ResultsTable;
import java.awt.BorderLayout;
import java.awt.Frame;
import java.io.File;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JFileChooser;
import javax.swing.JPanel;
import javax.swing.JTextField;
import javax.swing.event.DocumentEvent;
import javax.swing.event.DocumentListener;

/** The control of one option in a dialog. Its value is text, as in a macro. */
record OptionField(JComponent component, Supplier<String> text) {
  private static final int NUMBER_COLUMNS = 8;
  private static final int TEXT_COLUMNS = 18;
  private static final String NONE = "(none)";

  /** A control that starts with a value, and reports each change. */
  static OptionField of(Option option, String value, Runnable changed) {
    return switch (option.kind()) {
      case FLAG -> flag(option, value, changed);
      case CHOICE -> list(option.choices(), value, changed);
      case IMAGE ->
          source(imageTitles(), option.isRequired() ? likelyImage(option, value) : value, changed);
      case TABLE -> source(tableTitles(), value, changed);
      case INTEGER, NUMBER -> typed(new JTextField(value, NUMBER_COLUMNS), changed);
      case TEXT -> text(option, value, changed);
    };
  }

  private static OptionField flag(Option option, String value, Runnable changed) {
    JCheckBox box = new JCheckBox(option.label(), Boolean.parseBoolean(value));
    box.addActionListener(event -> changed.run());
    return new OptionField(box, () -> String.valueOf(box.isSelected()));
  }

  private static OptionField list(List<String> choices, String value, Runnable changed) {
    JComboBox<String> box = new JComboBox<>(choices.toArray(String[]::new));
    box.setSelectedItem(value);
    box.addActionListener(event -> changed.run());
    return new OptionField(box, () -> String.valueOf(box.getSelectedItem()));
  }

  /** An open window, or a file. */
  private static OptionField source(List<String> titles, String value, Runnable changed) {
    JComboBox<String> box = new JComboBox<>(new String[] {NONE});
    titles.forEach(box::addItem);
    box.setPrototypeDisplayValue("x".repeat(TEXT_COLUMNS + 6));
    Consumer<String> choose =
        name -> {
          if (!titles.contains(name)) {
            box.addItem(name);
          }
          box.setSelectedItem(name);
        };
    if (titles.contains(value) || new File(value).isFile()) {
      choose.accept(value);
    }
    box.addActionListener(event -> changed.run());
    return new OptionField(
        withBrowser(box, JFileChooser.FILES_ONLY, choose),
        () -> box.getSelectedIndex() == 0 ? "" : String.valueOf(box.getSelectedItem()));
  }

  private static OptionField text(Option option, String value, Runnable changed) {
    if (option.hasStyle(Option.COMMAND)) {
      return list(Catalog.entries().stream().map(Catalog.Entry::name).toList(), value, changed);
    }
    JTextField field = new JTextField(value, TEXT_COLUMNS);
    OptionField plain = typed(field, changed);
    if (!option.hasStyle(Option.FOLDER) && !option.hasStyle(Option.FILE)) {
      return plain;
    }
    int mode =
        option.hasStyle(Option.FILE)
            ? JFileChooser.FILES_AND_DIRECTORIES
            : JFileChooser.DIRECTORIES_ONLY;
    return new OptionField(withBrowser(field, mode, field::setText), plain.text());
  }

  private static OptionField typed(JTextField field, Runnable changed) {
    field
        .getDocument()
        .addDocumentListener(
            new DocumentListener() {
              @Override
              public void insertUpdate(DocumentEvent event) {
                changed.run();
              }

              @Override
              public void removeUpdate(DocumentEvent event) {
                changed.run();
              }

              @Override
              public void changedUpdate(DocumentEvent event) {}
            });
    return new OptionField(field, () -> field.getText().strip());
  }

  private static JComponent withBrowser(JComponent control, int mode, Consumer<String> chosen) {
    JButton browse = new JButton("Browse...");
    browse.addActionListener(
        event -> {
          JFileChooser chooser = new JFileChooser(OpenDialog.getDefaultDirectory());
          chooser.setFileSelectionMode(mode);
          if (chooser.showDialog(control, "Choose") == JFileChooser.APPROVE_OPTION) {
            chosen.accept(chooser.getSelectedFile().getPath());
          }
        });
    JPanel row = new JPanel(new BorderLayout(4, 0));
    row.add(control, BorderLayout.CENTER);
    row.add(browse, BorderLayout.EAST);
    return row;
  }

  private static List<String> imageTitles() {
    return List.of(WindowManager.getImageTitles());
  }

  /** The image that was used last time, or else the newest whose title holds the option's name. */
  private static String likelyImage(Option option, String remembered) {
    if (imageTitles().contains(remembered) || new File(remembered).isFile()) {
      return remembered;
    }
    return imageTitles().stream()
        .filter(title -> title.toLowerCase(Locale.ROOT).contains(option.key()))
        .reduce("", (older, newer) -> newer);
  }

  private static List<String> tableTitles() {
    return Arrays.stream(WindowManager.getNonImageWindows())
        .map(Frame::getTitle)
        .filter(title -> ResultsTable.getResultsTable(title) != null)
        .toList();
  }
}
