package acuity.benchmark;

import acuity.validation.PaperTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Times each task as a user meets it, from start to exit, beside a peer that does the same job. */
public final class WholeProcess {
  private static final String PYTHON = "/usr/bin/python3";
  private static final String LOAD = "import sys, tifffile as t; a = t.imread(sys.argv[1]); ";

  private static final String LUCY =
      "from skimage.restoration import richardson_lucy as f; p = t.imread(sys.argv[3]); r = f(a, p / p.sum(), 20, False)";
  private static final String MEANS =
      "from skimage.restoration import denoise_nl_means as f; r = f(a, 5, 10, h=9, sigma=15)";
  private static final String CUBIC =
      "import cv2; r = cv2.resize(a, None, fx=2, fy=2, interpolation=cv2.INTER_CUBIC)";
  private static final String ECC =
      "import cv2, numpy as n; r = n.array([cv2.warpAffine(f, cv2.findTransformECC(a[0], f, n.eye(2, 3, dtype='f4'),"
          + " cv2.MOTION_TRANSLATION)[1], f.shape, flags=cv2.INTER_CUBIC + cv2.WARP_INVERSE_MAP) for f in a])";

  private static final String TWENTY = " --method richardson-lucy --iterations 20";

  /** A call in which {@code @name} stands for a workload, and the peer's program, if any. */
  private record Job(String call, String peer) {}

  private static final List<Job> USUAL =
      List.of(
          new Job("deconvolve @soft-2048-1 --psf @gaussian-31-1" + TWENTY, LUCY),
          new Job("deconvolve @soft-2048-1 --psf @disc-31-1" + TWENTY, LUCY),
          new Job("deconvolve @soft-256-64 --psf @gaussian-31-31" + TWENTY, LUCY),
          new Job("deconvolve @soft-256-64 --psf @disc-31-31" + TWENTY, LUCY),
          new Job("deconvolve @shaken-2048-1 --psf @disc-31-1 --method tv --iterations 20", ""),
          new Job("deblur @shaken-1024-2 --psf-size 41", ""),
          new Job("super-resolve @coarse-512-16", ""),
          new Job("register @coarse-512-16 --model translation", ECC),
          new Job("identify-blur @soft-512-1", ""),
          new Job("enlarge @sharp-512-1", ""),
          new Job("enlarge @sharp-512-1 --method bicubic", CUBIC),
          new Job("denoise @noisy-1024-1", MEANS));

  /** Ten times the pixels or the frames of a usual job. */
  private static final List<Job> TENFOLD =
      Stream.of(
              "deconvolve @soft-6476-1 --psf @gaussian-31-1" + TWENTY,
              "deblur @shaken-3238-2 --psf-size 41",
              "deblur @shaken-1024-20 --psf-size 41",
              "super-resolve @coarse-1619-16",
              "super-resolve @coarse-512-160",
              "register @coarse-512-160 --model translation")
          .map(call -> new Job(call, ""))
          .toList();

  /** The heavier published methods, at about the sizes of their papers. */
  private static final List<Job> PAPERS =
      Stream.of(
              "deblur-fast-multiframe @shaken-1024-2 --psf-size 40",
              "deblur-alternating @soft-256-3",
              "deblur-shift-tolerant @soft-256-3",
              "deblur-parametric @soft-256-1",
              "deblur-recursive @soft-256-8",
              "super-resolve-null-space @coarse-88-6",
              "super-resolve-joint-blur @coarse-128-4",
              "super-resolve-regression @coarse-128-10",
              "register-fused @coarse-200-11",
              "enlarge-non-local @sharp-256-1")
          .map(call -> new Job(call, ""))
          .toList();

  /** Run in a heap of 2 GB. */
  private static final List<Job> LARGE =
      Stream.of(
              "deconvolve @soft-8192-1 --psf @gaussian-31-1" + TWENTY,
              "deconvolve @soft-1024-128 --psf @gaussian-31-31" + TWENTY,
              "super-resolve @coarse-512-1000")
          .map(call -> new Job(call, ""))
          .toList();

  private final Path folder = Files.createDirectories(Path.of("target/benchmark"));
  private final Workloads workloads = new Workloads(folder);

  private WholeProcess() throws IOException {}

  public static void main(String[] groups) throws IOException, InterruptedException {
    WholeProcess benchmark = new WholeProcess();
    System.out.print(PaperTable.header("Call", "Acuity", "Peer"));
    for (String group : groups) {
      switch (group) {
        case "usual" -> benchmark.run(USUAL, "");
        case "alone" ->
            benchmark.run(USUAL.stream().map(job -> new Job(job.call(), "")).toList(), "");
        case "tenfold" -> benchmark.run(TENFOLD, "");
        case "papers" -> benchmark.run(PAPERS, "");
        case "large" -> benchmark.run(LARGE, "-Xmx2g");
        default ->
            throw new IllegalArgumentException(
                "Choose kernels, usual, alone, tenfold, papers or large.");
      }
    }
  }

  private void run(List<Job> jobs, String javaOptions) throws IOException, InterruptedException {
    String output = folder.resolve("out.tif").toString();
    for (Job job : jobs) {
      List<String> ours = new ArrayList<>(List.of("bin/acuity"));
      List<String> files = new ArrayList<>();
      for (String word : job.call().split(" ", -1)) {
        if (word.startsWith("@")) {
          files.add(workloads.file(word.substring(1)).toString());
        }
        ours.add(word.startsWith("@") ? files.get(files.size() - 1) : word);
      }
      ours.addAll(List.of("-o", output));
      List<String> theirs =
          new ArrayList<>(List.of(PYTHON, "-c", LOAD + job.peer() + "; t.imwrite(sys.argv[2], r)"));
      files.add(1, output);
      theirs.addAll(files);
      System.gc();
      System.out.print(
          PaperTable.row(
              "`" + job.call().replace("@", "") + "`",
              measure(ours, javaOptions),
              job.peer().isEmpty() ? "" : measure(theirs, "")));
    }
  }

  /** The seconds and peak resident memory, as GNU time reports them. */
  private String measure(List<String> words, String javaOptions)
      throws IOException, InterruptedException {
    Path log = folder.resolve("time.txt");
    Path errors = folder.resolve("errors.txt");
    List<String> timed =
        new ArrayList<>(List.of("/usr/bin/time", "-f", "%e %M", "-o", log.toString()));
    timed.addAll(words);
    ProcessBuilder process =
        new ProcessBuilder(timed).redirectErrorStream(true).redirectOutput(errors.toFile());
    process.environment().put("ACUITY_JAVA_OPTIONS", javaOptions);
    if (process.start().waitFor() != 0) {
      return "failed: " + Files.readString(errors).strip();
    }
    String[] fields = Files.readString(log).strip().split(" ", -1);
    return String.format(
        Locale.ROOT,
        "%.1f s, %d MB",
        Double.parseDouble(fields[0]),
        Long.parseLong(fields[1]) / 1024);
  }
}
