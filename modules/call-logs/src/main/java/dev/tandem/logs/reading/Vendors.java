package dev.tandem.logs.reading;

import static dev.tandem.logs.reading.LogField.AGENT;
import static dev.tandem.logs.reading.LogField.ARRIVED_AT;
import static dev.tandem.logs.reading.LogField.COUNT;
import static dev.tandem.logs.reading.LogField.END;
import static dev.tandem.logs.reading.LogField.HANDLE_SECONDS;
import static dev.tandem.logs.reading.LogField.ID;
import static dev.tandem.logs.reading.LogField.START;
import static dev.tandem.logs.reading.LogField.TYPE;
import static dev.tandem.logs.reading.LogField.WAIT_SECONDS;
import static dev.tandem.logs.reading.LogFormat.Mark.ABANDONED;
import static dev.tandem.logs.reading.LogFormat.Mark.BY_BOT;
import static dev.tandem.logs.reading.LogFormat.Mark.CANCELLED;
import static dev.tandem.logs.reading.LogFormat.Mark.FINISHED;
import static dev.tandem.logs.reading.LogFormat.Mark.STARTED;
import static dev.tandem.logs.reading.LogFormat.Mark.UNTIMED;

import dev.tandem.logs.problem.ReadingProblem;
import dev.tandem.logs.problem.Remedy;
import java.util.List;

/** The exports that are recognised. docs/evaluate/exports.md lists them for users. */
final class Vendors {
  private static final String CONNECTED =
      "Connected to agent timestamp|agent_connected_to_agent_timestamp|Agent.ConnectedToAgentTimestamp";

  private static final String COMPLETED =
      "COMPLETEAGENT|COMPLETECALLER|TRANSFER|BLINDTRANSFER|ATTENDEDTRANSFER";
  private static final String LEFT = "ABANDON|EXITEMPTY|EXITWITHKEY|EXITWITHTIMEOUT";
  private static final String OF_CALLS = "ENTERQUEUE|CONNECT|" + COMPLETED + "|" + LEFT;
  private static final String OF_AGENTS =
      "RINGNOANSWER|RINGCANCELED|ADDMEMBER|REMOVEMEMBER|PAUSE|UNPAUSE|PAUSEALL|UNPAUSEALL|AGENTLOGIN"
          + "|AGENTLOGOFF|QUEUESTART|CONFIGRELOAD|DID";

  static final List<Vendor> ALL =
      List.of(
          Vendor.named("a Tandem desk's history", "routed_type", "times_served")
              .column(ARRIVED_AT, "queued_at", "arrived_at")
              // What the policy knew, and not what the task turned out to be.
              .column(TYPE, "routed_type", "type")
              // A log's waits go by the clock, and a desk's by open time.
              .column(WAIT_SECONDS, "wait_seconds+closed_hours_seconds")
              // An id can be used again once the desk has forgotten it.
              .column(ID, "id+arrived_at")
              // An apostrophe keeps a spreadsheet off what follows it.
              .trim(TYPE, "^'")
              .trim(AGENT, "^'")
              .where("arrived_at!=")
              .where("outcome!=closed")
              .mark(ABANDONED, "outcome=abandoned")
              .mark(BY_BOT, "outcome=resolved_by_bot")
              .mark(UNTIMED, "outcome=open")
              .mark(CANCELLED, "outcome=cancelled")
              .calendar("time_zone", "opening_hours")
              .build(),
          Vendor.named(
                  "Genesys Cloud interactions",
                  "Date",
                  "Total Handle|Full Export Completed|Conversation ID",
                  "Users|Users - Interacted|First Queue|Total Queue|Total Handle")
              .column(ARRIVED_AT, "Date")
              .column(TYPE, "First Queue", "Queue")
              .column(HANDLE_SECONDS, "Total Handle")
              .column(WAIT_SECONDS, "Total Queue", "Time to Abandon")
              .column(AGENT, "Users - Interacted", "Users")
              .column(ID, "Conversation ID")
              // A transferred interaction lists all of its queues and users, and has their total.
              .trim(TYPE, ";.*")
              .trim(AGENT, ".*;.*")
              // One that stays in the menu has no queue.
              .where("Queue!=")
              .where("First Queue!=")
              .where("Direction!=Outbound")
              .where("Initial Direction!=Outbound")
              .mark(ABANDONED, "Abandoned=YES")
              .inMilliseconds()
              .build(),
          Vendor.named(
                  "a Genesys Cloud interval report",
                  "Interval Start",
                  "Avg Handle",
                  "Offer|Offered|Handle")
              .column(ARRIVED_AT, "Interval Start")
              .column(TYPE, "Queue Name", "Queue")
              .column(COUNT, "Offer", "Offered", "Handle")
              .column(HANDLE_SECONDS, "Avg Handle")
              .column(WAIT_SECONDS, "ASA")
              .inMilliseconds()
              .build(),
          Vendor.named("Amazon Connect contacts", "Contact ID", "Initiation timestamp")
              .column(
                  ARRIVED_AT,
                  "Enqueue timestamp",
                  "queue_enqueue_timestamp",
                  "Queue.EnqueueTimestamp",
                  "Initiation timestamp")
              .column(TYPE, "Queue", "Queue name", "Queue.Name")
              .column(START, CONNECTED)
              .column(
                  END,
                  "ACW end timestamp",
                  "After contact work end timestamp",
                  "agent_after_contact_work_end_timestamp",
                  "Agent.AfterContactWorkEndTimestamp",
                  "Disconnect timestamp")
              .column(AGENT, "Agent", "Agent username", "Agent.Username")
              .column(ID, "Contact ID")
              .where("Queue!=")
              .where("Queue name!=")
              .where("Initiation method!=OUTBOUND|EXTERNAL_OUTBOUND|MONITOR")
              .build(),
          Vendor.named(
                  "an Amazon Connect interval report",
                  "StartInterval",
                  "Average handle time",
                  "Contacts queued|Contacts handled incoming|Contacts handled")
              .column(ARRIVED_AT, "StartInterval")
              .column(TYPE, "Queue")
              .column(COUNT, "Contacts queued", "Contacts handled incoming", "Contacts handled")
              .column(HANDLE_SECONDS, "Average handle time")
              .column(WAIT_SECONDS, "Average queue answer time")
              .build(),
          Vendor.named("Jira issues", "Created", "Issue Type|Issue key|Work type|Work item key")
              .column(ARRIVED_AT, "Created")
              .column(TYPE, "Issue Type", "Work type")
              .column(HANDLE_SECONDS, "Time Spent")
              .column(AGENT, "Assignee")
              .column(ID, "Issue key", "Work item key")
              .build(),
          // The columns of cdr_csv, and those of cdr_custom's sample configuration.
          callDetailRecords(
              "accountcode src dst dcontext clid channel dstchannel lastapp lastdata start answer"
                  + " end duration billsec disposition amaflags uniqueid userfield"),
          callDetailRecords(
              "clid src dst dcontext channel dstchannel lastapp lastdata start answer end duration"
                  + " billsec disposition amaflags accountcode uniqueid userfield"),
          Vendor.named("an Asterisk queue_log", "callid", "queuename", "event")
              .orHeaderless(
                  "time callid queuename agent event", "event=" + OF_CALLS + "|" + OF_AGENTS)
              .column(ARRIVED_AT, "time")
              .column(TYPE, "queuename")
              .column(AGENT, "agent")
              .column(ID, "callid")
              .where("event=" + OF_CALLS)
              .mark(STARTED, "event=CONNECT")
              .mark(FINISHED, "event=" + COMPLETED)
              .mark(ABANDONED, "event=" + LEFT)
              .build());

  private Vendors() {}

  private static Vendor callDetailRecords(String positions) {
    return Vendor.named("Asterisk call detail records", "start|calldate", "billsec", "disposition")
        .orHeaderless(positions, "disposition=ANSWERED|NO ANSWER|BUSY|FAILED|CONGESTION")
        .column(ARRIVED_AT, "start", "calldate")
        .column(TYPE, "dcontext")
        .column(HANDLE_SECONDS, "billsec")
        .column(START, "answer")
        .column(END, "end")
        .column(AGENT, "dstchannel")
        .column(ID, AsteriskRecords.CALL)
        // A channel is its device and a serial number.
        .trim(AGENT, "-\\p{XDigit}+(;\\d)?$")
        .where("disposition=ANSWERED|NO ANSWER")
        .mark(ABANDONED, "disposition=NO ANSWER")
        .ofAsterisk(
            ReadingProblem.warning(
                "Call detail records count time in a menu or a queue as talk, which a queue_log does not. They may list outgoing and internal calls too.",
                Remedy.Kind.WHERE.of("dcontext=NAME")))
        .build();
  }
}
