# The references hold on CPUs with fused multiply-add.
FATE_BOKEH += fate-filter-bokeh
fate-filter-bokeh: CMD = framecrc -lavfi "testsrc2=r=2:d=2,format=yuv420p,bokeh=r=4+8*n:blades=6"

FATE_BOKEH += fate-filter-bokeh-depth
fate-filter-bokeh-depth: CMD = framecrc -lavfi "testsrc2=r=2:d=1,format=yuv420p,split[video][map];[video][map]bokeh=12:map=depth:map_channel=luma:focus=0.5"

FATE_FFMPEG-$(call FILTERFRAMECRC, TESTSRC2 FORMAT SPLIT BOKEH) += $(FATE_BOKEH)
