package io.ledgerstamp.app.export;

/** The running counts behind an {@link ExportResult}. */
final class Tally {
    final ExportListener listener;
    long stamps;
    long documents;
    long extended;
    long rejections;
    private long problems;
    private long doubts;

    Tally(ExportListener listener) {
        this.listener = listener;
    }

    void problem(String line) {
        problems++;
        listener.problem(line);
    }

    void doubt(String line) {
        doubts++;
        listener.problem(line);
    }

    ExportResult result(boolean hasPublications, boolean sandbox) {
        return new ExportResult(stamps, documents, extended, rejections, problems, doubts, hasPublications, sandbox);
    }
}
