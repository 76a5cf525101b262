// Sends seeded events to the compiled chart, and prints its atomic states after each.
#include "model.h"
#include "pump.h"

#include <QCoreApplication>

int main(int count, char **arguments) {
    const QCoreApplication application(count, arguments);
    const QStringList events = {"connect", "start", "start", "tick", "tick", "tick", "stop", "drop"};
    Model model;
    Pump pump;
    pump.setDataModel(&model);
    pump.start();
    unsigned pick = 1;
    for (int step = 0; step < 400; step++) {
        pick = pick * 1103515245U + 12345U;
        pump.submitEvent(events[(pick >> 16U) % events.size()]);
        QCoreApplication::processEvents();
        std::cout << pump.activeStateNames().join(' ').toStdString() << " |\n";
    }
    return 0;
}
