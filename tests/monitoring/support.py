def counts_of(profile):
    """All that exact mode counts, in a form that makes a difference easy to read."""
    counts = {}
    for entry in profile.methods:
        name = f"{entry.method}{entry.method.descriptor}"
        counts[name] = (entry.code_hash, entry.calls)
        for site in entry.sites:
            receivers = {(each.name, each.target): each.calls for each in site.receivers}
            counts[name, site.site] = (site.calls, receivers)
        for loop in entry.loops:
            counts[name, loop.number] = loop
    return counts
