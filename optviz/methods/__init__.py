"""The methods: generators that read like their pseudocode. They know nothing of pictures."""
