// Runs charts on Qt SCXML. Reads one job a line and prints one trace a line, both as JSON; compare.py has the
// format. Each chart gets a process of its own, since it may loop for ever or crash the engine.
#include <QCoreApplication>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QLoggingCategory>
#include <QtScxml/QScxmlDataModel>
#include <QtScxml/QScxmlError>
#include <QtScxml/QScxmlInvokableService>
#include <QtScxml/QScxmlStateMachine>

#include <QBuffer>
#include <iostream>
#include <string>
#include <sys/wait.h>
#include <unistd.h>

namespace {

constexpr unsigned patienceSeconds = 3;

[[noreturn]] void finish(const QJsonValue &trace) {
    std::cout << QJsonDocument(QJsonObject{{"trace", trace}}).toJson(QJsonDocument::Compact).constData()
              << std::endl;
    _exit(0);
}

QString pickEvent(const QJsonObject &job, const QStringList &active, int pick) {
    QJsonArray choices = job["handled"][active[pick / 8 % active.size()]].toArray();
    if (choices.isEmpty() || pick % 8 == 0)
        choices = job["events"].toArray();
    return choices[pick / 1024 % choices.size()].toString();
}

// The first turn runs the machine, and the second delivers the logs that it queued. Each invocation and each
// event that the chart sends itself takes some more.
void settle(const QJsonObject &job) {
    for (int turns = job["waits"].toBool() ? 60 : 2; turns > 0; turns--)
        QCoreApplication::processEvents();
}

// For the benchmark: no trace and no hurry. It prints one variable in the end.
[[noreturn]] void repeat(const QJsonObject &job, QScxmlStateMachine *machine) {
    alarm(0);
    const QStringList round = job["round"].toVariant().toStringList();
    machine->start();
    for (int left = job["rounds"].toInt(); left > 0; left--) {
        for (const QString &event : round)
            machine->submitEvent(event);
        QCoreApplication::processEvents();
    }
    finish(machine->dataModel()->scxmlProperty(job["counter"].toString()).toInt());
}

[[noreturn]] void run(const QJsonObject &job, int &count, char **arguments) {
    const QCoreApplication application(count, arguments);
    QLoggingCategory::setFilterRules("*=false");
    QByteArray text = job["chart"].toString().toUtf8();
    QBuffer buffer(&text);
    buffer.open(QIODevice::ReadOnly);
    QScxmlStateMachine *machine = QScxmlStateMachine::fromData(&buffer, job["path"].toString());
    if (!machine->parseErrors().isEmpty())
        finish(QJsonValue::Null);
    if (job.contains("rounds"))
        repeat(job, machine);
    QJsonArray trace;
    const auto note = [&](const QString &entry) {
        trace.append(entry);
        if (trace.size() >= job["limit"].toInt())
            finish(trace);
    };
    const auto noteLog = [&](const QString &, const QString &message) { note(message); };
    QObject::connect(machine, &QScxmlStateMachine::log, noteLog);
    QObject::connect(machine, &QScxmlStateMachine::invokedServicesChanged, [&](const auto &services) {
        for (const QScxmlInvokableService *service : services)
            if (auto *child = service->property("stateMachine").value<QScxmlStateMachine *>()) {
                QObject::disconnect(child, &QScxmlStateMachine::log, nullptr, nullptr);
                QObject::connect(child, &QScxmlStateMachine::log, noteLog);
            }
    });
    machine->start();
    for (const auto pick : job["picks"].toArray()) {
        settle(job);
        QStringList active = machine->activeStateNames();
        active.sort();
        if (!machine->isRunning() || active.isEmpty())
            break;
        const QString event = pickEvent(job, active, pick.toInt());
        note(active.join(' ') + " | " + machine->dataModel()->scxmlProperty("tried").toString() + " | " +
             event);
        machine->submitEvent(event);
    }
    settle(job);
    finish(trace);
}

} // namespace

int main(int count, char **arguments) {
    for (std::string line; std::getline(std::cin, line);) {
        if (fork() == 0) {
            alarm(patienceSeconds);
            run(QJsonDocument::fromJson(QByteArray::fromStdString(line)).object(), count, arguments);
        }
        int status = 0;
        wait(&status);
        if (status != 0)
            std::cout << R"({"trace":null})" << std::endl;
    }
    return 0;
}
