<?xml version="1.0"?>
<!DOCTYPE kpartgui>
<effect LC_NUMERIC="C" tag="frei0r.bokeh" id="frei0r.bokeh">
    <name>Bokeh</name>
    <description>Blurs as an out-of-focus lens does</description>
    <author>The bokeh authors</author>
    <!-- Only size gives the same picture in a small preview. With this, a size of 0 is sharp. -->
    <parameter type="fixed" name="radius" default="0" min="0" max="0">
        <name>Radius in pixels</name>
    </parameter>
    <parameter type="animated" name="size" default="0.025" min="0" max="20" factor="100" decimals="2" suffix="% of height">
        <name>Radius</name>
        <comment>From a disc's centre to its rim</comment>
    </parameter>
    <parameter type="animated" name="highlight" default="0.5" min="0" max="8" factor="8" decimals="1" suffix=" stops">
        <name>Highlights</name>
        <comment>Light given back to clipped highlights</comment>
    </parameter>
    <parameter type="animated" name="softness" default="0" min="0" max="100" factor="100" decimals="0" suffix="%">
        <name>Softness</name>
        <comment>Feathers the rim</comment>
    </parameter>
    <parameter type="animated" name="catseye" default="0" min="0" max="1.5" factor="1.5" decimals="2" suffix=" radii">
        <name>Cat's eye</name>
        <comment>Closes the discs towards the corners</comment>
    </parameter>
    <parameter type="animated" name="grain" default="0" min="0" max="200" factor="200" decimals="0" suffix="%">
        <name>Grain</name>
        <comment>Of the source's own</comment>
    </parameter>
    <parameter type="animated" name="rotation" default="0" min="0" max="360" factor="360" decimals="0" suffix="°">
        <name>Iris rotation</name>
        <comment>Clockwise</comment>
    </parameter>
    <parameter type="animated" name="roundness" default="0" min="0" max="100" factor="100" decimals="0" suffix="%">
        <name>Blade roundness</name>
        <comment>From straight to a circle</comment>
    </parameter>
    <parameter type="list" name="blades" default="0" paramlist="0;0.03;0.04;0.05;0.06;0.07;0.08;0.09">
        <paramlistdisplay>Round,3 blades,4 blades,5 blades,6 blades,7 blades,8 blades,9 blades</paramlistdisplay>
        <name>Iris</name>
    </parameter>
    <parameter type="list" name="aspect" default="0.5" paramlist="0.5;0.3963;0.25;0.75">
        <paramlistdisplay>Circle,Anamorphic 1.33x,Anamorphic 2x,Twice as wide</paramlistdisplay>
        <name>Shape</name>
    </parameter>
    <parameter type="list" name="fringe" default="0.5" paramlist="0.3;0.42;0.5;0.58;0.7">
        <paramlistdisplay>Red rim 10%,Red rim 4%,None,Blue rim 4%,Blue rim 10%</paramlistdisplay>
        <name>Fringe</name>
    </parameter>
    <parameter type="bool" name="lamps" default="1">
        <name>Raise only lamps</name>
    </parameter>
    <parameter type="bool" name="dither" default="0">
        <name>Dither</name>
    </parameter>
    <parameter type="bool" name="alpha_matte" default="0">
        <name>Keep what is opaque sharp</name>
    </parameter>
    <parameter type="bool" name="find_person" default="0">
        <name>Find people, and keep them sharp</name>
    </parameter>
    <parameter type="bool" name="find_depth" default="0">
        <name>Find the depth</name>
    </parameter>
    <parameter type="bool" name="keep_empty" default="0">
        <name>Leave shots without a subject unchanged</name>
    </parameter>
    <parameter type="bool" name="track" default="0">
        <name>Follow what is at the focus point</name>
    </parameter>
    <parameter type="animated" name="focus_x" default="0.5" min="0" max="100" factor="100" decimals="1" suffix="% from the left">
        <name>Focus point, across</name>
        <comment>Each change picks a new subject, so use discrete keyframes</comment>
    </parameter>
    <parameter type="animated" name="focus_y" default="0.5" min="0" max="100" factor="100" decimals="1" suffix="% from the top">
        <name>Focus point, down</name>
        <comment>Each change picks a new subject, so use discrete keyframes</comment>
    </parameter>
</effect>
