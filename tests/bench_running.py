"""A long run of a chart with guards, data, a history and regions, for --test and for Qt's interpreter."""
import json
import subprocess
from pathlib import Path

from support.case import chart
from support.program import BUILD, PROGRAM

CHART = chart(
    """
<datamodel><data id="credit" expr="0"/><data id="sold" expr="0"/><data id="seen" expr="{last: '', count: 0}"/></datamodel>
<script>function price() { return 20 + sold % 2 * 10; }</script>
<parallel id="Machine">
  <state id="Till">
    <state id="Selling">
      <history id="Resume"><transition target="Idle"/></history>
      <transition event="open" target="Service"/>
      <transition event="coin" type="internal" target="Paying"><assign location="credit" expr="credit + 15"/></transition>
      <state id="Idle"/>
      <state id="Paying"><transition event="choose" cond="credit >= price() &amp;&amp; In('Lit')" target="Vending"/></state>
      <state id="Vending">
        <onentry><assign location="sold" expr="sold + 1"/><assign location="credit" expr="0"/><raise event="vended"/></onentry>
        <transition event="vended" target="Idle"/>
      </state>
    </state>
    <state id="Service"><transition event="close" target="Resume"/></state>
  </state>
  <state id="Lit">
    <transition event="coin open"><assign location="seen" expr="{last: _event.name, count: seen.count + 1}"/></transition>
  </state>
</parallel>
""",
    ' datamodel="ecmascript"',
)
ROUND = ["coin", "open", "close", "coin", "choose"]


def commands(folder: str, events: int) -> tuple[list, list, list]:
    """--test, --run and Qt. Each is seen to sell one thing in each round."""
    rounds = events // len(ROUND)
    path = Path(folder, f"run-{events}", "chart.scxml")
    path.parent.mkdir()
    path.write_text(CHART)
    scenario, job = path.with_suffix(".scenario"), path.with_suffix(".job")
    scenario.write_text("".join(f"send {event}\n" for event in ROUND) * rounds + f"check sold == {rounds}\n")
    job.write_text(json.dumps({"chart": CHART, "round": ROUND, "rounds": rounds, "counter": "sold"}) + "\n")
    fed = lambda file, *command: ["sh", "-c", 'exec "$@" <"$0"', file, *command]
    test, run, qt = (
        [PROGRAM, "--test", path],
        fed(scenario, PROGRAM, "--run", path),
        fed(job, BUILD / "tests/qt_driver"),
    )
    for command in test, run:
        subprocess.run(command, capture_output=True, check=True)
    assert json.loads(subprocess.check_output(qt))["trace"] == rounds
    return test, run, qt
