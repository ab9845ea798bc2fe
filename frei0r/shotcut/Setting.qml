import QtQuick 2.12
import QtQuick.Controls 2.12
import QtQuick.Layouts 1.12
import Shotcut.Controls 1.0 as Shotcut

// A slider in real units, with keyframes, for one of the plug-in's parameters from 0 to 1.
RowLayout {
    id: setting

    property string key
    property alias label: caption.text
    property alias low: slider.minimumValue
    property alias high: slider.maximumValue
    property alias decimals: slider.decimals
    property alias unit: slider.suffix
    property double initial: 0

    // From the slider's value to the plug-in's, and back.
    property double whole: 100
    property var stored: value => value / whole
    property var shown: value => value * whole

    property bool reading: true

    function frame() {
        return Math.max(0, producer.position + producer.in - filter.in);
    }

    function read() {
        reading = true;
        // A project from an older release has no value for a parameter that was added since.
        slider.value = filter.get(key) === '' ? initial : shown(filter.getDouble(key, frame()));
        animated.checked = filter.keyframeCount(key) > 0;
        reading = false;
    }

    function write(isAnimated) {
        const value = stored(slider.value);
        if (isAnimated) {
            filter.set(key, value, frame());
        } else {
            filter.resetProperty(key);
            filter.set(key, value);
        }
    }

    Component.onCompleted: {
        if (filter.isNew)
            filter.set(key, stored(initial));
        read();
    }

    Label {
        id: caption
        Layout.preferredWidth: 110
        horizontalAlignment: Text.AlignRight
    }

    Shotcut.SliderSpinner {
        id: slider
        minimumValue: 0
        maximumValue: 100
        stepSize: Math.pow(10, -decimals)
        onValueChanged: if (!setting.reading) setting.write(animated.checked)
    }

    Shotcut.UndoButton {
        onClicked: slider.value = setting.initial
    }

    Shotcut.KeyframesButton {
        id: animated
        onToggled: setting.write(checked)
    }

    Connections {
        target: producer
        function onPositionChanged() { setting.read(); }
    }

    Connections {
        target: filter
        function onPropertyChanged(name) { if (name === setting.key) setting.read(); }
    }
}
