// Finds out what blurred an image, and hands the PSF on to the deconvolution.
run("Motion Blur to Identify");
blurred = getImageID();
run("Identify Blur...");
psf = getTitle();
print("The blur is " + Table.getString("kind", 0, "Acuity blur") + " of " + round(Table.get("size", 0, "Acuity blur")) + " pixels");
selectImage(blurred);
run("Deconvolve with PSF...", "psf=[" + psf + "]");
