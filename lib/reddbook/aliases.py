"""Where each released name went, so that programs written against it keep working.

    "old.module": "new.module"
    "module:old_name": "new.module:new_name"
    "module:Class.old_attribute": "new_attribute", or "module:function" that takes the object
    "module:Class.old_method()": "module:function" that takes the object first

A class is named by the module that now defines it. The library itself uses none of these names.
"""

ALIASES = {
    # What all kinds share
    "kinds.chapter": "project.chapter",
    "kinds.kind": "project.kind",
    "kinds.kind:find_kind": "kinds.registry:find_kind",
    "kinds.kind:kind_names": "kinds.registry:kind_names",
    "kinds.project": "kinds.starter",
    "kinds.report": "kinds.opening",
    "kinds.report:fetched_folder": "project.files:fetched_folder",
    "project.chapter:Chapter.problems()": "project.checks:chapter_problems",
    "exhibits.prose:listed": "words:listed",
    "exhibits.prose:period": "words:period",
    "exhibits.prose:plural": "words:plural",
    # Methods
    "methods.carcass_simulator": "methods.simulators.carcass",
    "methods.operating_model": "methods.simulators.operating_model",
    "methods.otolith_simulator": "methods.simulators.otolith",
    "methods.weir_simulator": "methods.simulators.weir",
    "methods.cjs.goodness:FitTest.freedom": "degrees_of_freedom",
    "methods.gaps:LocalLevel.freedom": "degrees_of_freedom",
    "methods.paired:PairedTest.freedom": "degrees_of_freedom",
    "methods.sibling:SiblingFit.freedom": "degrees_of_freedom",
    # Kinds
    "kinds.ages.simulate": "kinds.ages.template",
    "kinds.recruitment.simulation": "methods.simulators.recruitment",
    "kinds.weir.calibration:Calibration.freedom": "degrees_of_freedom",
}

# TEMPORARY
import pathlib, runpy  # noqa

for _file in pathlib.Path(__file__).parent.glob("aliases_*.py"):
    ALIASES |= runpy.run_path(str(_file))["ALIASES"]
