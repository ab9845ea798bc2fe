import QtQuick 2.12
import QtQuick.Controls 2.12
import QtQuick.Layouts 1.12

Item {
    width: 400
    height: 640

    // Only size gives the same picture in a small preview. With this, a size of 0 is sharp.
    Component.onCompleted: filter.set("radius", 0)

    ColumnLayout {
        anchors.fill: parent
        anchors.margins: 8

        Setting { key: "size"; label: "Radius"; unit: " % of height"; high: 20; decimals: 2; initial: 2.5 }
        Setting { key: "highlight"; label: "Highlights"; unit: " stops"; high: 8; whole: 8; decimals: 1; initial: 4 }
        Setting { key: "softness"; label: "Softness"; unit: " %" }
        Setting { key: "catseye"; label: "Cat's eye"; unit: " radii"; high: 1.5; whole: 1.5; decimals: 2 }
        Setting {
            key: "fringe"; label: "Fringe"; unit: " %"; low: -25; high: 25
            stored: value => value / 50 + 0.5
            shown: value => (value - 0.5) * 50
        }
        Setting { key: "grain"; label: "Grain"; unit: " %"; high: 200; whole: 200 }
        Setting {
            key: "aspect"; label: "Width over height"; low: 0.25; high: 4; decimals: 2; initial: 1
            stored: value => (Math.log2(value) + 2) / 4
            shown: value => Math.pow(2, 4 * value - 2)
        }
        Setting { key: "blades"; label: "Iris blades"; high: 16 }
        Setting { key: "rotation"; label: "Iris rotation"; unit: "°"; high: 360; whole: 360 }
        Setting { key: "roundness"; label: "Blade roundness"; unit: " %" }
        Setting { key: "focus_x"; label: "Focus across"; unit: " %"; decimals: 1; initial: 50 }
        Setting { key: "focus_y"; label: "Focus down"; unit: " %"; decimals: 1; initial: 50 }

        Repeater {
            model: [
                { key: "lamps", label: "Raise only lamps", initial: 1 },
                { key: "dither", label: "Dither", initial: 0 },
                { key: "alpha_matte", label: "Keep what is opaque sharp", initial: 0 },
                { key: "find_person", label: "Find people, and keep them sharp", initial: 0 },
                { key: "find_depth", label: "Find the depth", initial: 0 },
                { key: "track", label: "Follow what is at the focus point", initial: 0 },
                { key: "keep_empty", label: "Leave shots without a subject unchanged", initial: 0 }
            ]

            CheckBox {
                Layout.leftMargin: 115
                text: modelData.label
                onToggled: filter.set(modelData.key, checked ? 1 : 0)
                Component.onCompleted: {
                    if (filter.isNew)
                        filter.set(modelData.key, modelData.initial);
                    checked = filter.getDouble(modelData.key) >= 0.5;
                }
            }
        }

        Item { Layout.fillHeight: true }
    }
}
