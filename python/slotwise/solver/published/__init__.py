"""Four published methods: their parameters, and the phases of each."""
