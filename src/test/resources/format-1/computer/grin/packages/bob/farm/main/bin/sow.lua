print("sown")
