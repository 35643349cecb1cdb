// Mistakes in a chat page's own work.
export const pageMistakes = {
  "message-not-shown": {
    why: "The message reached the page, and the page does not show it. Compare what came with what your code does with it.",
    hints: [
      "Does the page's console show an error? If not, does showMessage run, and what is it given?",
      "Log the value at each line, from where it arrives. A Promise needs an await. A string of JSON is not parsed yet. And undefined means that a name differs from the one that came.",
      "Await both fetch and response.json(), or give a frame's event.data to JSON.parse. Then fill a newRow() with the fields that came, and append row.element to the list.",
    ],
  },
  "message-not-sent": {
    why: "What was typed in the message box did not reach the server.",
    hints: [
      "Does a request appear in the browser's Network tab when you press Send?",
      "Look at the submit listener. Is it added, and does it read the box before it empties it?",
      'Read messageBox.value inside the listener, and fetch "/message" with the method POST and a JSON body.',
    ],
  },
  "element-sent": {
    why: "The page sent the box itself, and not what is typed in it. A box is an element. Its text is its value.",
    hints: [
      "What do you see when you log the two values that you send?",
      "Look at the object that you give to JSON.stringify.",
      "Send the text in each box: userBox.value, and in a step, draft.text.",
    ],
  },
  "page-error": {
    why: "The page's script ran into an error before it got this far. The lines after an error do not run.",
    hints: [
      "What does the browser's console show in red?",
      "Look at the line in the error. Where does each name on it come from?",
      '"x is not defined" needs an import or a declaration. A variable must be made above the first line that uses it.',
    ],
  },
  "name-and-text-mixed": {
    why: "The name and the text are mixed up. One of them is in the other's place.",
    hints: [
      "Where do they first go wrong: in the request, in the reply, or on the page?",
      "Read the bodies in the Network tab. Then look at the submit listener, addMessage and showMessage.",
      "The name goes from userBox to the field user, and then to row.user. The text goes from messageBox to the field message, and then to row.text.",
    ],
  },
  "name-not-shown": {
    why: "The page shows the message, and not the name of the person who sent it.",
    hints: [
      "Is the right name in the reply that brought the message?",
      "If it is, look at what showMessage puts into row.user. If not, look at what is sent and stored.",
      "Read userBox.value when Send is pressed, store it as user, and show the message's own user.",
    ],
  },
  "own-request-refused": {
    why: "Your server refused what your own page sent. The two may disagree about the address or the body. Or the route has nothing that reads the body, or one of its tests is wrong.",
    hints: [
      "What exactly does the page send?",
      "In the diagram, compare the request with what your route expects. Without readJson before its function, req.body is undefined.",
      'The request is POST /message, and its body is JSON with the fields "user" and "message".',
    ],
  },
  "object-not-stringified": {
    why: "Only text and bytes can travel. An object that is sent as it is becomes the text [object Object].",
    hints: [
      "What does String({ a: 1 }) give?",
      "Look at what you pass as fetch's body, or to send or sendUTF.",
      "Wrap it in JSON.stringify, and use JSON.parse on the other side.",
    ],
  },
  "form-reloads-page": {
    why: "A browser sends a form by loading a new page, unless a submit listener stops it. Either yours was never added, or it does not call preventDefault in time.",
    hints: [
      "What happens in the address bar when you press Send?",
      "Look at the first lines of the submit listener. Is the listener added at all?",
      "Call event.preventDefault() first, before any await.",
    ],
  },
  "controls-missing": {
    why: "The checks use a page as a person does, and could not find where to type or what to press.",
    hints: [
      "Can you still see both boxes and the Send button in your browser?",
      "Look for code that removes or replaces more of the page than the list.",
      "Change only the list. If you wrote your own markup, label the boxes Name and Message.",
    ],
  },
  "html-injection": {
    why: "innerHTML turns text into elements. Anyone could send a message that runs their code in everybody's page.",
    hints: [
      "What does your page do with the message <b>hi</b>?",
      "Search for innerHTML and insertAdjacentHTML. The name needs the same care as the message.",
      "Put people's text into textContent, and nowhere else.",
    ],
  },
  "text-mangled": {
    why: "Something removed or escaped characters. textContent is already safe, so text needs no cleaning.",
    hints: [
      "At which point does the text change: in the store, or in the page?",
      "Search for replace, and for a function that escapes or cleans.",
      "Store the text as it came, and show it with textContent.",
    ],
  },
  "duplicate-messages": {
    why: "The page got this message by two ways, or by one way twice, and showed it both times.",
    hints: [
      "Does the server send this message more than once, or does the page show it by itself too?",
      "Do you show it when you send it, and again when it comes back? Does your cursor move past it, and does the server read it by the name that the page sends?",
      "Show a message only when it comes from the server, and ask only for what is after the last one, under the name that the route reads. Or give messages ids, and skip one that you have.",
    ],
  },
  "sent-twice": {
    why: "The page sent this message to the server twice, so it was stored twice.",
    hints: [
      "In the diagram, how many arrows carry this message to the server?",
      "Count the form's submit listeners. Is one added by sendOnSubmit and one by you, or a new one for each socket?",
      "Add one listener, once, and send in one way.",
    ],
  },
  "repeat-dropped": {
    why: 'People do say the same thing twice, such as "yes". The text cannot tell you whether a message is new.',
    hints: [
      "How does your page decide that it already has a message?",
      "Look for a comparison of names and texts.",
      "Compare an id or a position that the server gives, and not the text.",
    ],
  },
} as const;
