// Makes one sharp image from three shaken frames, and prints each frame's share in it.
run("Shaken Frames to Deblur");
run("Blind Deblur...");
for (row = 0; row < Table.size("Acuity report"); row++)
    print("Frame " + (row + 1) + " has the weight " + Table.get("weight", row, "Acuity report"));
