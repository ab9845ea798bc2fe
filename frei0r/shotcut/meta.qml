import QtQuick 2.0
import org.shotcut.qml 1.0

Metadata {
    type: Metadata.Filter
    name: "Blur: Bokeh"
    mlt_service: "frei0r.bokeh"
    qml: "ui.qml"

    keyframes {
        parameters: [
            Parameter { name: "Radius"; property: "size"; isCurve: true; minimum: 0; maximum: 0.2 },
            Parameter { name: "Highlights"; property: "highlight"; isCurve: true; minimum: 0; maximum: 1 },
            Parameter { name: "Softness"; property: "softness"; isCurve: true; minimum: 0; maximum: 1 },
            Parameter { name: "Cat's eye"; property: "catseye"; isCurve: true; minimum: 0; maximum: 1 },
            Parameter { name: "Fringe"; property: "fringe"; isCurve: true; minimum: 0; maximum: 1 },
            Parameter { name: "Grain"; property: "grain"; isCurve: true; minimum: 0; maximum: 1 },
            Parameter { name: "Width over height"; property: "aspect"; isCurve: true; minimum: 0; maximum: 1 },
            Parameter { name: "Iris blades"; property: "blades"; isCurve: true; minimum: 0; maximum: 0.16 },
            Parameter { name: "Iris rotation"; property: "rotation"; isCurve: true; minimum: 0; maximum: 1 },
            Parameter { name: "Blade roundness"; property: "roundness"; isCurve: true; minimum: 0; maximum: 1 },
            Parameter { name: "Focus across"; property: "focus_x"; isCurve: true; minimum: 0; maximum: 1 },
            Parameter { name: "Focus down"; property: "focus_y"; isCurve: true; minimum: 0; maximum: 1 }
        ]
    }
}
