package dev.ringway.applications;

/** A use of one library. */
@FunctionalInterface
interface Application {
  /** Works while the ledger is open, then collects what it is owed. Throws on any error. */
  void run(String url, Ledger ledger) throws Exception;
}
