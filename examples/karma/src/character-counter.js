/** Shows, after a text field, how many more characters it takes. */
window.addCharacterCounter = (field, limit) => {
  const counter = document.createElement('output');
  const update = () => {
    const left = limit - [...field.value].length;
    counter.textContent = left < 0 ? `${-left} too many` : `${left} left`;
    field.setCustomValidity(left < 0 ? `Use at most ${limit} characters` : '');
  };
  field.addEventListener('input', update);
  field.after(counter);
  update();
  return counter;
};
