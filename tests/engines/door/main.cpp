// Opens and shuts a door, once from here and once from QML, and prints what each side sees. It prints no name
// of the chart, so a whole rename leaves the output as it is.
#include "door.h"

#include <QtCore/QCoreApplication>
#include <QtQml/QQmlComponent>
#include <QtQml/QQmlEngine>
#include <cstdio>

int main(int count, char **arguments) {
    const QCoreApplication application(count, arguments);
    Door door;
    QQmlEngine engine;
    QQmlComponent component(&engine, QUrl::fromLocalFile("view.qml"));
    const QScopedPointer<QObject> view(
        component.createWithInitialProperties({{"door", QVariant::fromValue<QObject *>(&door)}}));
    if (!view) {
        std::fputs(qPrintable(component.errorString()), stderr);
        return 1;
    }
    door.connectToState("Open", [](bool is_active) { std::printf("C++ is told %d\n", is_active); });
    door.connectToEvent(QStringLiteral("push"), [](const QScxmlEvent &) { std::puts("C++ hears it"); });
    const auto settle = [&] {
        QCoreApplication::processEvents();
        QVariant seen;
        QMetaObject::invokeMethod(view.data(), "look", Q_RETURN_ARG(QVariant, seen));
        std::printf("C++ sees %d; QML %s\n", door.isActive("Open"), qPrintable(seen.toString()));
    };

    door.start();
    settle();
    door.submitEvent("push");
    settle();
    door.submitEvent("pull");
    settle();
    QMetaObject::invokeMethod(view.data(), "enter");
    settle();
}
