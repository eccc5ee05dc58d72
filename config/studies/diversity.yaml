# Is OSD's gain that of having fewer overlapping solutions?
title: Other ways of keeping diversity
study: diversity
reading: [calibrated, as_written, refitted]
sweeps: []
algorithms:
  - {name: NSGA-II/OSD, algorithm: nsga2_osd}
  - {name: "OSD, distinct objectives", algorithm: nsga2_osd, remove_overlap: objectives}
  - {name: "OSD, distinct solutions", algorithm: nsga2_osd, remove_overlap: solutions}
  - {name: Textbook NSGA-II, algorithm: nsga2}
  - {name: "NSGA-II, distinct objectives", algorithm: nsga2, remove_overlap: objectives}
  - {name: "NSGA-II, distinct solutions", algorithm: nsga2, remove_overlap: solutions}
  - sms_emoa
