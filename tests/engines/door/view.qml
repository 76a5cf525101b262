import QtQml
import QtScxml

QtObject {
    id: view
    required property StateMachine door
    property int heard: 0

    property EventConnection ear: EventConnection {
        stateMachine: view.door
        events: ["push"]
        onOccurred: view.heard++
    }

    function enter() {
        door.submitEvent("push")
    }

    function look() {
        return `sees ${door.isActive("Open")}, and has heard ${heard}`
    }
}
