package acuity.io.read;

import acuity.core.text.Numbers;
import java.util.List;
import org.w3c.dom.Element;

/** Writes the optics of an OME series as the lines of an {@link OpticsHeader}. */
final class OmeOptics {
  private OmeOptics() {}

  /** The lines for these channels of a {@code Pixels} element, or for all if none is named. */
  static String lines(Element pixels, List<Integer> chosen) {
    StringBuilder lines = new StringBuilder();
    List<Element> objectives =
        OmeXml.descendants(pixels.getOwnerDocument().getDocumentElement(), "Objective");
    List<Element> settings =
        OmeXml.descendants((Element) pixels.getParentNode(), "ObjectiveSettings");
    for (Element objective : objectives) {
      String id = objective.getAttribute("ID");
      if (objectives.size() == 1
          || settings.stream().anyMatch(s -> s.getAttribute("ID").equals(id))) {
        copy(objective, "LensNA", "", lines);
        copy(objective, "Immersion", "", lines);
      }
    }
    settings.forEach(setting -> copy(setting, "RefractiveIndex", "", lines));
    List<Element> channels = OmeXml.descendants(pixels, "Channel");
    int number = 0;
    for (int c = 0; c < channels.size(); c++) {
      if (chosen.isEmpty() || chosen.contains(c)) {
        String suffix = " #" + ++number;
        copy(channels.get(c), "AcquisitionMode", suffix, lines);
        for (String name : List.of("EmissionWavelength", "ExcitationWavelength")) {
          double nanometres = 1000 * OmeXml.microns(channels.get(c), name, "nm");
          if (nanometres > 0) {
            lines.append(name + suffix + " = " + Numbers.rounded(nanometres, 5) + "\n");
          }
        }
      }
    }
    return lines.toString();
  }

  private static void copy(Element element, String name, String suffix, StringBuilder lines) {
    if (!element.getAttribute(name).isBlank()) {
      lines.append(name + suffix + " = " + element.getAttribute(name) + "\n");
    }
  }
}
