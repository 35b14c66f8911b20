package io.ledgerstamp.app.export;

/**
 * What one export put into its folder, or found there already.
 *
 * @param documents the stamps whose documents are there too; the others' records are gone
 * @param extended the stamps that are extended to a publication
 * @param problems what was left out or is wrong: forged batches, changed records, unknown hashes, files in the way
 * @param doubts what could not be decided: signatures without a verdict, and senders of transactions that are gone
 * @param hasPublications false if no publications file is configured, so that only consistency was checked
 * @param sandbox whether the sandbox gateway signed any of it
 */
public record ExportResult(
        long stamps,
        long documents,
        long extended,
        long rejections,
        long problems,
        long doubts,
        boolean hasPublications,
        boolean sandbox) {}
