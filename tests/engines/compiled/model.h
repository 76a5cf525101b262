// The data model of pump.scxml.
#pragma once

#include <QtScxml/QScxmlCppDataModel>
#include <iostream>

class Model : public QScxmlCppDataModel {
    Q_OBJECT
    Q_SCXML_DATAMODEL

    void note(const char *what) const {
        std::cout << what << ' ' << strokes << '\n';
    }

    int strokes = 0;
};
