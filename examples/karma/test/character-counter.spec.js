describe('character counter', () => {
  let form, field, counter;

  function type(text) {
    field.value = text;
    field.dispatchEvent(new Event('input'));
  }

  beforeEach(() => {
    form = document.body.appendChild(document.createElement('form'));
    field = form.appendChild(document.createElement('textarea'));
    counter = window.addCharacterCounter(field, 10);
  });

  afterEach(() => form.remove());

  it('starts at the limit', () => {
    expect(counter.textContent).toBe('10 left');
  });

  it('counts down as the user types', () => {
    type('hello');
    expect(counter.textContent).toBe('5 left');
  });

  it('counts a flag as one character', () => {
    pending('needs Intl.Segmenter');
  });

  describe('past the limit', () => {
    beforeEach(() => type('far too long a text'));

    it('says by how much', () => {
      expect(counter.textContent).toBe('9 too many');
    });

    it('keeps the form from being sent', () => {
      expect(form.checkValidity()).toBeFalse();
    });
  });
});
