// Undoes a known defocus. The PSF is named by its window's title; a file's path works too.
run("Image and PSF to Deconvolve");
run("Deconvolve with PSF...", "psf=[known-psf.tif] method=auto");
