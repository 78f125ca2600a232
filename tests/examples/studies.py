from tests.studies import draft, run

PAGES = {
    **dict.fromkeys(("site-add-study", "study-run", "studyrevision-submit"), "engineer"),
    **{page: {"manager", "administrator"} for page in ("studyrevision-approve", "studyrevision-send-back")},
}


def add(vessel, actor):
    run(draft(vessel, actor, factor=1.5), actor)
