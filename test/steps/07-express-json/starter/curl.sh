# TODO 3: once your server uses express.json(), try this command. Find out what happens, and why.
# Then change the command, not the server, so that it gets the same reply as in step 6.
curl -X POST --data '["Bees"]' -H "X-Username: Ahmed" http://localhost:3000
