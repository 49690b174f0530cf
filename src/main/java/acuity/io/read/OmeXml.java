package acuity.io.read;

import acuity.core.text.Numbers;
import ij.IJ;
import ij.measure.Calibration;
import ij.process.LUT;
import java.awt.Color;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** The header of an OME-TIFF: its series, where their planes lie, and their calibration. */
record OmeXml(Element root) {
  private static final String AXES = "CZT";

  /** A file of a set, by its name and its UUID. Both are empty for the header's own file. */
  record Member(String name, String id) {}

  /** A page of a file, and its plane's place along C, Z and T. */
  record Plane(Member file, int page, List<Integer> place) {}

  /** Nothing if the text is no usable OME-XML, so that the pages count as plain ones. */
  static Optional<OmeXml> parse(String xml) throws IOException {
    if (!xml.contains("<OME") && !xml.contains(":OME ")) {
      return Optional.empty();
    }
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler()); // The default one prints.
      InputSource source =
          new InputSource(new StringReader(xml.substring(xml.indexOf('<')).strip()));
      return Optional.of(new OmeXml(builder.parse(source).getDocumentElement()))
          .filter(header -> !header.images().isEmpty() || header.companion().isPresent());
    } catch (SAXException | ParserConfigurationException e) {
      return Optional.empty();
    }
  }

  String id() {
    return root.getAttribute("UUID");
  }

  /** The file that holds the real header, if this one only points to it. */
  Optional<String> companion() {
    return descendants(root, "BinaryOnly").stream()
        .map(link -> link.getAttribute("MetadataFile"))
        .findFirst();
  }

  List<Image> images() {
    return descendants(root, "Pixels").stream().map(Image::new).toList();
  }

  /** One series. */
  record Image(Element pixels) {
    Request.Series summary(int number) {
      return new Request.Series(
          number,
          ((Element) pixels.getParentNode()).getAttribute("Name"),
          (long) number(pixels, "SizeX", 1),
          (long) number(pixels, "SizeY", 1),
          (long) size('Z', 1) * size('T', 1) * size('C', samples()));
    }

    /** The samples of a page, if the header tells them. */
    private int samples() {
      return descendants(pixels, "Channel").stream()
          .mapToInt(channel -> (int) Math.max(1, number(channel, "SamplesPerPixel", 1)))
          .findFirst()
          .orElse(1);
    }

    private int size(char axis, int perStep) {
      return Math.max(1, (int) number(pixels, "Size" + axis, 1) / perStep);
    }

    /** The pages along C, Z and T. */
    int[] sizes(int samples) {
      return new int[] {size('C', samples), size('Z', 1), size('T', 1)};
    }

    /** The indices of C, Z and T, in the order in which the pages run through them. */
    int[] fastestFirst() {
      String order = pixels.getAttribute("DimensionOrder").replaceAll("[XY]", "");
      return (order.length() == 3 ? order : "ZCT").chars().map(AXES::indexOf).toArray();
    }

    List<Member> members() {
      return runs().stream().map(Image::member).distinct().toList();
    }

    /** Without any run of pages, the planes fill the header's own file. */
    private List<Element> runs() {
      List<Element> runs = descendants(pixels, "TiffData");
      return runs.isEmpty() ? List.of(pixels.getOwnerDocument().createElement("TiffData")) : runs;
    }

    private static Member member(Element run) {
      return descendants(run, "UUID").stream()
          .map(id -> new Member(id.getAttribute("FileName"), id.getTextContent().strip()))
          .findFirst()
          .orElse(new Member("", ""));
    }

    /** The planes that were planned. An acquisition that was stopped lacks the last ones. */
    List<Plane> planes(InputFile file, int samples) {
      int[] sizes = sizes(samples);
      Layout.check(file, 1, 1, (double) sizes[0] * sizes[1] * sizes[2]);
      int total = sizes[0] * sizes[1] * sizes[2];
      int[] fastestFirst = fastestFirst();
      List<Plane> planes = new ArrayList<>();
      for (Element run : runs()) {
        Member member = member(run);
        int[] at = new int[AXES.length()];
        Arrays.setAll(at, axis -> (int) number(run, "First" + AXES.charAt(axis), 0));
        int first = (int) number(run, "IFD", 0);
        double count = number(run, "PlaneCount", run.hasAttribute("IFD") ? 1 : total);
        if (first < 0 || IntStream.range(0, 3).anyMatch(i -> at[i] < 0 || at[i] >= sizes[i])) {
          throw file.damaged("its OME header lists a plane outside the image");
        }
        boolean ended = false;
        for (int i = 0; i < count && !ended; i++) {
          planes.add(new Plane(member, first + i, List.of(at[0], at[1], at[2])));
          ended = true;
          for (int k = 0; k < 3 && ended; k++) {
            int axis = fastestFirst[k];
            at[axis] = (at[axis] + 1) % sizes[axis];
            ended = at[axis] == 0;
          }
        }
        Layout.check(file, 1, 1, Math.max(1, planes.size()));
      }
      return planes;
    }

    /** Takes over the calibration, the description, and the names and colours of these channels. */
    void describe(List<Integer> channels, Layout layout, Metadata metadata) {
      Calibration calibration = metadata.calibration;
      double width = microns("PhysicalSizeX");
      if (width > 0) {
        double height = microns("PhysicalSizeY");
        calibration.setUnit("um");
        calibration.pixelWidth = width;
        calibration.pixelHeight = height > 0 ? height : width;
      }
      ZStep.set(calibration, microns("PhysicalSizeZ"), "um");
      metadata.volume = layout.slices() > 1;
      calibration.frameInterval = number(pixels, "TimeIncrement", 0);
      String unit = pixels.getAttribute("TimeIncrementUnit");
      calibration.setTimeUnit(unit.isEmpty() || unit.equals("s") ? "sec" : unit);
      for (Element text : descendants((Element) pixels.getParentNode(), "Description")) {
        metadata.info = text.getTextContent();
      }
      metadata.info = OpticsHeader.joined(metadata.info, OmeOptics.lines(pixels, channels));
      List<Element> declared = descendants(pixels, "Channel");
      if (declared.size() == size('C', 1) && layout.channels() == channels.size()) {
        describeChannels(channels.stream().map(declared::get).toList(), layout, metadata);
      }
    }

    private static void describeChannels(List<Element> channels, Layout layout, Metadata metadata) {
      metadata.labels =
          IntStream.range(0, layout.planeCount())
              .mapToObj(plane -> channels.get(plane % channels.size()).getAttribute("Name"))
              .toList();
      if (channels.stream().allMatch(channel -> channel.hasAttribute("Color"))) {
        metadata.compositeMode = IJ.COMPOSITE;
        metadata.luts =
            channels.stream()
                .map(channel -> new Color((int) ((long) number(channel, "Color", -1) >> 8)))
                .map(LUT::createLutFromColor)
                .toList();
      }
    }

    private double microns(String attribute) {
      return OmeXml.microns(pixels, attribute, "um");
    }
  }

  /** NaN if the size is absent, or in a unit such as "pixel" or "reference frame". */
  static double microns(Element element, String attribute, String usualUnit) {
    double size = number(element, attribute, 0);
    String unit = element.getAttribute(attribute + "Unit");
    return (size > 0 ? size : Double.NaN)
        * switch (unit.isEmpty() ? usualUnit : unit) {
          case "pm" -> 1e-6;
          case "Å", "\u212b" -> 1e-4;
          case "nm" -> 1e-3;
          case "µm", "μm", "um", "micron" -> 1;
          case "thou" -> 25.4;
          case "mm" -> 1e3;
          case "cm" -> 1e4;
          case "in" -> 25_400;
          case "dm" -> 1e5;
          case "ft" -> 304_800;
          case "m" -> 1e6;
          case "km" -> 1e9;
          default -> Double.NaN;
        };
  }

  static double number(Element element, String attribute, double fallback) {
    return Numbers.parse(element.getAttribute(attribute)).orElse(fallback);
  }

  static List<Element> descendants(Element parent, String name) {
    NodeList nodes = parent.getElementsByTagNameNS("*", name);
    return IntStream.range(0, nodes.getLength()).mapToObj(i -> (Element) nodes.item(i)).toList();
  }
}
