from xl_fatigue.hosts.libreoffice.worker import serve

if __name__ == "__main__":
    serve()
