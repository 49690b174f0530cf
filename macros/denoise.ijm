// Removes noise of unknown strength, without showing any window on the way.
setBatchMode(true);
run("Noisy Image to Denoise");
run("Denoise Non-Local...");
setBatchMode(false);
