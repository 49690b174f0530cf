// Makes a four times larger image from 16 coarse frames. The calibration follows.
run("Coarse Frames to Super-Resolve");
setVoxelSize(0.4, 0.4, 1, "um");
run("Super-Resolve Frames...", "factor=4");
getPixelSize(unit, width, height);
print("The pixels are now " + width + " wide");
