"""What depends on when a class loads stays as it was."""

from tests.drop_in.launches import ANNOTATIONS
from tests.drop_in.support import Launch, about, counts, plans


@plans("seen-c1")
def test_springs_late_weaver_sees_the_same_classes(stage, plan):
    jars = stage.jars("spring-*", "aspectjweaver", *ANNOTATIONS)
    launch = Launch("tools.LateWeaver", options=(stage.agent("spring-instrument"),), behind=jars)
    original, copy = stage.compare(launch, plan)
    loaded = counts(original, "loaded")
    assert "post/Tariff$Freight" in loaded and "post/Tariff$Letter" not in loaded
    assert counts(original, "callee")["price"] > 0
    assert copy == original


@plans(without="seen-c1")
def test_a_child_first_loader_keeps_its_own_classes(stage, patches, plan):
    """A class that the profile saw in two loaders is not bound, and C1 gains by nothing else."""
    launch = Launch("tools.ChildFirst", (patches["callees"],), behind=stage.jars())
    original, copy = stage.compare(launch, plan)
    assert original["plugin accepted"] == "true"
    assert original["plugin parcel"] != original["host parcel"]
    assert copy == original


@plans()
def test_maps_with_enum_keys_keep_their_order(stage, plan):
    launch = Launch("tools.HashOrder", behind=stage.jars())
    original, copy = stage.compare(launch, plan)
    disturbed = about(stage.run(launch.but(arguments=("draw",))), "order")
    assert len(disturbed) == 2 and not disturbed.items() & about(original, "order").items()
    assert copy == original
